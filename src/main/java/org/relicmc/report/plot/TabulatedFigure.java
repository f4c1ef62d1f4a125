package org.relicmc.report.plot;

import java.awt.Graphics2D;
import java.util.Optional;
import org.relicmc.numerics.Table;

/** A figure with the table from which it is drawn. */
record TabulatedFigure(Figure figure, Table numbers) implements Figure {
  @Override
  public double width() {
    return figure.width();
  }

  @Override
  public double height() {
    return figure.height();
  }

  @Override
  public void draw(Graphics2D graphics, DrawnNumbers drawn) {
    figure.draw(graphics, drawn);
  }

  @Override
  public Figure at(double width) {
    return new TabulatedFigure(figure.at(width), numbers);
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(numbers);
  }
}

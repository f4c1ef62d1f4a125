package org.relicmc.report.plot;

import java.awt.Graphics2D;
import java.util.Optional;
import org.relicmc.numerics.Table;

/** A drawing, measured in points, with y downwards. */
public interface Figure {
  double width();

  double height();

  /** Draws the figure, and enters each mark of its panels in {@code drawn}. */
  void draw(Graphics2D graphics, DrawnNumbers drawn);

  /** The table from which it is drawn, if that is to be written under the figure's name. */
  default Optional<Table> table() {
    return Optional.empty();
  }

  /** This figure, laid out again as near to a width as its text allows. */
  Figure at(double width);
}

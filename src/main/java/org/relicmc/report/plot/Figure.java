package org.relicmc.report.plot;

import java.awt.Graphics2D;

/** A drawing, measured in points, with y downwards. */
public interface Figure {
  double width();

  double height();

  void draw(Graphics2D graphics);

  /** This figure, laid out again as near to a width as its text allows. */
  Figure at(double width);
}

package org.relicmc.report.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;

/**
 * A line of text as outlines, with the little of LaTeX that labels use: Greek letters, upright
 * words, subscripts and superscripts. Outlines look the same in a PNG and a PDF.
 */
final class MathText {
  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);
  private static final float DESIGN_SIZE = 100;
  private static final Font ROMAN = new Font(Font.SERIF, Font.PLAIN, (int) DESIGN_SIZE);
  private static final Font ITALIC = ROMAN.deriveFont(Font.ITALIC);

  private final Path2D.Double outline = new Path2D.Double();
  private final double size;
  private String source = "";
  private int at;
  private double width;

  private MathText(double size) {
    this.size = size;
  }

  /** Text whose parts between dollar signs are mathematics. */
  static MathText of(String text, double size) {
    return math(Latex.ofMixed(text), size);
  }

  /** Mathematics; anything that is not understood is shown as it was typed. */
  static MathText math(String latex, double size) {
    MathText text = new MathText(size);
    text.source = Labels.safe(latex);
    text.sequence(size, 0, false);
    return text;
  }

  double width() {
    return width;
  }

  private void sequence(double points, double baseline, boolean startUpright) {
    boolean upright = startUpright;
    while (at < source.length() && source.charAt(at) != '}') {
      if (source.startsWith("\\rm", at)) {
        at += 3;
        upright = true;
      } else if (isScript()) {
        double start = width;
        double end = width;
        for (char last = 0; isScript() && source.charAt(at) != last; end = Math.max(end, width)) {
          last = source.charAt(at++);
          width = start;
          atom(0.7 * points, baseline + (last == '_' ? 0.24 : -0.4) * points, upright);
        }
        width = end;
      } else {
        atom(points, baseline, upright);
      }
    }
  }

  private boolean isScript() {
    return at < source.length() && (source.charAt(at) == '_' || source.charAt(at) == '^');
  }

  private void atom(double points, double baseline, boolean upright) {
    while (at < source.length() && source.charAt(at) == ' ') {
      at++;
    }
    if (at == source.length()
        || source.charAt(at) == '}'
        || isScript()
        || source.startsWith("\\rm", at)) {
      return;
    }
    int c = source.codePointAt(at);
    at += Character.charCount(c);
    if (c == '{') {
      sequence(points, baseline, upright);
      at++;
    } else if (c == '\\') {
      command(points, baseline, upright);
    } else {
      glyphs(c == '-' && !upright ? "\u2212" : Character.toString(c), points, baseline, upright);
    }
  }

  private void command(double points, double baseline, boolean upright) {
    int start = at;
    while (at < source.length()
        && source.charAt(at) < 0x80
        && Character.isLetter(source.charAt(at))) {
      at++;
    }
    String name = source.substring(start, at);
    if (name.isEmpty()) {
      char c = source.charAt(at++);
      width += c == ',' || c == ';' ? 0.2 * points : 0;
      glyphs(",;!".indexOf(c) >= 0 ? "" : String.valueOf(c), points, baseline, true);
    } else if (Labels.UPRIGHT.contains(name)) {
      atom(points, baseline, true);
    } else {
      String symbol = Labels.SYMBOLS.getOrDefault(name, name);
      glyphs(
          symbol,
          points,
          baseline,
          upright || symbol.length() > 1 || Character.isUpperCase(symbol.charAt(0)));
      width += symbol.length() > 1 ? 0.15 * points : 0;
    }
  }

  private void glyphs(String text, double points, double baseline, boolean upright) {
    double space = !upright && text.matches("[=<>±×]") ? 0.22 * points : 0;
    GlyphVector glyphs =
        (upright || !text.codePoints().allMatch(Character::isLetter) ? ROMAN : ITALIC)
            .createGlyphVector(CONTEXT, text);
    double scale = points / DESIGN_SIZE;
    outline.append(
        glyphs
            .getOutline()
            .getPathIterator(new AffineTransform(scale, 0, 0, scale, width + space, baseline)),
        false);
    width += scale * glyphs.getLogicalBounds().getWidth() + 2 * space;
  }

  /**
   * Draws the text with the middle of its height at y, shrunk if it is wider than the room.
   *
   * @param align 0 to start at x, ½ to centre on it, 1 to end there
   */
  void draw(Graphics2D graphics, double x, double y, double align, double room, boolean upwards) {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.quadrantRotate(upwards ? -1 : 0);
    place.scale(Math.min(1, room / width), Math.min(1, room / width));
    place.translate(-align * width, 0.35 * size);
    graphics.setColor(Color.BLACK);
    graphics.fill(place.createTransformedShape(outline));
  }

  void draw(Graphics2D graphics, double x, double y, double align) {
    draw(graphics, x, y, align, Double.POSITIVE_INFINITY, false);
  }
}

package org.relicmc.report.typeset;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.List;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;

/**
 * A line of text, with the little of LaTeX that labels use: Greek letters, upright words,
 * subscripts and superscripts.
 */
public final class MathText {

  /** Characters in one face and size, side by side from x to {@code end}. */
  private record Run(
      String text, Typeface face, double points, double x, double baseline, double end) {}

  private final List<Run> runs = new ArrayList<>();
  private final double size;
  private String source = "";
  private int at;
  private double width;

  private MathText(double size) {
    this.size = size;
  }

  /** Text whose parts between dollar signs are mathematics. */
  public static MathText of(String text, double size) {
    return math(Latex.ofMixed(text), size);
  }

  /** Mathematics; anything that is not understood is shown as it was typed. */
  public static MathText math(String latex, double size) {
    MathText text = new MathText(size);
    text.source = Labels.safe(latex);
    text.sequence(size, 0, false);
    return text;
  }

  /** Text in lines that fit a width, if its words do. No line ends inside mathematics. */
  public static List<String> wrapped(String text, double size, double room) {
    List<String> lines = new ArrayList<>();
    int start = 0;
    int lastSpace = -1;
    boolean paired = text.chars().filter(c -> c == '$').count() % 2 == 0;
    boolean inMath = false;
    for (int end = 0; end <= text.length(); end++) {
      if (end == text.length() || (text.charAt(end) == ' ' && !inMath)) {
        if (lastSpace > start && of(text.substring(start, end), size).width() > room) {
          lines.add(text.substring(start, lastSpace));
          start = lastSpace + 1;
        }
        lastSpace = end;
      } else if (text.charAt(end) == '$') {
        inMath = paired && !inMath;
      }
    }
    lines.add(text.substring(start));
    return lines;
  }

  public double width() {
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
    double space = !upright && text.length() == 1 && "=<>±×".contains(text) ? 0.22 * points : 0;
    Typeface face = Typeface.of(text, !upright && text.codePoints().allMatch(Character::isLetter));
    double start = width + space;
    width = start + points * face.advance(text);
    Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null
        && last.face.equals(face)
        && last.points == points
        && last.baseline == baseline
        && last.end == start) {
      runs.set(runs.size() - 1, new Run(last.text + text, face, points, last.x, baseline, width));
    } else if (!text.isEmpty()) {
      runs.add(new Run(text, face, points, start, baseline, width));
    }
    width += space;
  }

  /**
   * Draws the text with the middle of its height at y, shrunk if it is wider than the room.
   *
   * @param align 0 to start at x, ½ to centre on it, 1 to end there
   */
  public void draw(
      Graphics2D graphics, double x, double y, double align, double room, boolean upwards) {
    AffineTransform origin = AffineTransform.getTranslateInstance(x, y);
    origin.quadrantRotate(upwards ? -1 : 0);
    origin.scale(Math.min(1, room / width), Math.min(1, room / width));
    origin.translate(-align * width, 0.35 * size);
    graphics.setColor(Color.BLACK);
    for (Run run : runs) {
      AffineTransform ofRun = new AffineTransform(origin);
      ofRun.translate(run.x, run.baseline);
      run.face.draw(graphics, run.text, ofRun, run.points);
    }
  }

  public void draw(Graphics2D graphics, double x, double y, double align) {
    draw(graphics, x, y, align, Double.POSITIVE_INFINITY, false);
  }
}

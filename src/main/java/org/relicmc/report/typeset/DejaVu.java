package org.relicmc.report.typeset;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.relicmc.support.Resources;

/**
 * A face of DejaVu Serif, which comes with the program so that a figure looks the same everywhere.
 * FontBox reads it, since Java would need the system's font libraries, and a temporary file that
 * outlives a killed process.
 */
final class DejaVu implements Typeface {
  static final DejaVu ROMAN = new DejaVu("DejaVuSerif");
  static final DejaVu ITALIC = new DejaVu("DejaVuSerif-Italic");

  private final TrueTypeFont font;

  /** Only names this face to {@link PdfFonts}, and is never loaded. */
  private final Font handle;

  private final Map<Integer, Glyph> glyphs = new ConcurrentHashMap<>();

  /** A character, or if it is not present the box that stands for it. */
  private record Glyph(boolean present, double advance, Shape outline) {}

  private DejaVu(String name) {
    this.handle = new Font(name, Font.PLAIN, 1);
    byte[] file = Resources.bytes("/net/sf/jasperreports/fonts/dejavu/" + name + ".ttf");
    try {
      this.font = new TTFParser().parse(new RandomAccessReadBuffer(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // Ligatures would hide words from a search of the PDF.
    font.setEnableGsub(false);
  }

  /** The face that {@link #draw} has set as the font of a PDF's graphics. */
  static DejaVu of(Font handle) {
    return handle.getName().equals(ROMAN.handle.getName()) ? ROMAN : ITALIC;
  }

  TrueTypeFont font() {
    return font;
  }

  private Glyph glyph(int codePoint) {
    Glyph known = glyphs.get(codePoint);
    return known != null ? known : glyphs.computeIfAbsent(codePoint, this::read);
  }

  private synchronized Glyph read(int codePoint) {
    try {
      int index = font.getUnicodeCmapLookup().getGlyphId(codePoint);
      double unit = 1.0 / font.getUnitsPerEm();
      GlyphData data = font.getGlyph().getGlyph(index);
      Shape outline =
          data == null
              ? new Path2D.Double()
              : AffineTransform.getScaleInstance(unit, -unit)
                  .createTransformedShape(data.getPath());
      return new Glyph(index > 0, unit * font.getAdvanceWidth(index), outline);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether it has every character of a text. */
  boolean has(String text) {
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      if (!glyph(text.codePointAt(at)).present) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double advance(String text) {
    double width = 0;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      width += glyph(text.codePointAt(at)).advance;
    }
    return width;
  }

  @Override
  public Shape outline(String text) {
    Path2D path = new Path2D.Double();
    double x = 0;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      Glyph glyph = glyph(text.codePointAt(at));
      path.append(glyph.outline.getPathIterator(AffineTransform.getTranslateInstance(x, 0)), false);
      x += glyph.advance;
    }
    return path;
  }

  /** Draws outlines, but in a PDF writes text that can be searched. */
  @Override
  public void draw(Graphics2D graphics, String text, AffineTransform transform, double points) {
    if (graphics instanceof PdfBoxGraphics2D && has(text)) {
      AffineTransform before = graphics.getTransform();
      graphics.transform(transform);
      graphics.setFont(handle.deriveFont((float) points));
      graphics.drawString(text, 0f, 0f);
      graphics.setTransform(before);
    } else {
      Typeface.super.draw(graphics, text, transform, points);
    }
  }
}

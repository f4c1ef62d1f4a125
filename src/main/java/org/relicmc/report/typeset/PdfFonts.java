package org.relicmc.report.typeset;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import java.awt.Font;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/** Writes one PDF's text as text, and embeds the glyphs that it uses. */
public final class PdfFonts extends PdfBoxGraphics2DFontTextDrawer {
  private static final ThreadLocal<Map<Typeface, TrueTypeFont>> PARSED =
      ThreadLocal.withInitial(() -> new EnumMap<>(Typeface.class));

  private final Map<Typeface, PDFont> embedded = new EnumMap<>(Typeface.class);

  @Override
  protected boolean hasDynamicFontMapping() {
    return true;
  }

  @Override
  protected PDFont mapFont(Font font, IFontTextDrawerEnv environment) throws IOException {
    Typeface face =
        font.getFontName().equals(Typeface.ROMAN.font().getFontName())
            ? Typeface.ROMAN
            : Typeface.ITALIC;
    PDFont found = embedded.get(face);
    if (found == null) {
      found = PDType0Font.load(environment.getDocument(), parsed(face), true);
      embedded.put(face, found);
    }
    return found;
  }

  /** A thread parses each font once. Ligatures are off, since they hide words from a search. */
  private static TrueTypeFont parsed(Typeface face) throws IOException {
    TrueTypeFont font = PARSED.get().get(face);
    if (font == null) {
      font = new TTFParser().parse(new RandomAccessReadBuffer(face.open()));
      font.setEnableGsub(false);
      PARSED.get().put(face, font);
    }
    return font;
  }
}

package org.relicmc.report.typeset;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import java.awt.Font;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/** Writes one PDF's text as text, and embeds the glyphs that it uses. */
public final class PdfFonts extends PdfBoxGraphics2DFontTextDrawer {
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
      found = PDType0Font.load(environment.getDocument(), face.open(), true);
      embedded.put(face, found);
    }
    return found;
  }
}

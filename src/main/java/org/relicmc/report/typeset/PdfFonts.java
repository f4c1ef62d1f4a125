package org.relicmc.report.typeset;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import java.io.IOException;
import java.text.AttributedCharacterIterator;
import java.util.HashMap;
import java.util.Map;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;

/** Writes one PDF's text as text, and embeds the glyphs that it uses. */
public final class PdfFonts extends PdfBoxGraphics2DFontTextDrawer {
  private final Map<DejaVu, PDFont> embedded = new HashMap<>();

  @Override
  public boolean canDrawText(
      AttributedCharacterIterator characters, IFontTextDrawerEnv environment) {
    return true;
  }

  @Override
  public void drawText(AttributedCharacterIterator characters, IFontTextDrawerEnv environment)
      throws IOException {
    DejaVu face = DejaVu.of(environment.getFont());
    PDFont font = embedded.get(face);
    if (font == null) {
      font = PDType0Font.load(environment.getDocument(), face.font(), true);
      embedded.put(face, font);
    }
    StringBuilder text = new StringBuilder();
    for (int at = characters.getBeginIndex(); at < characters.getEndIndex(); at++) {
      text.append(characters.setIndex(at));
    }
    environment.applyPaint(environment.getPaint(), null);
    PDPageContentStream content = environment.getContentStream();
    content.beginText();
    content.setTextMatrix(Matrix.getScaleInstance(1, -1));
    content.setFont(font, environment.getFont().getSize2D());
    content.showText(text.toString());
    content.endText();
  }
}

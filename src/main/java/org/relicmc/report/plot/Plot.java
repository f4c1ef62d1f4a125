package org.relicmc.report.plot;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Supplier;
import javax.imageio.ImageIO;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.relicmc.io.folder.OutputFolder;

/**
 * A figure to be made, with the name of its files.
 *
 * @param vector whether it is also written as a PDF
 */
public record Plot(String stem, String caption, boolean vector, Supplier<Figure> figure) {
  private static final double PIXELS_PER_POINT = 2.2;
  private static final double MOST_PIXELS = 3000;

  /** Whether this Java has fonts, and the libraries to draw them. */
  public static boolean canDraw() {
    try {
      return MathText.of("x", 10).width() > 0;
    } catch (RuntimeException | LinkageError | InternalError e) {
      return false;
    }
  }

  /** Draws the figure, and stages its files. */
  public Picture write(OutputFolder folder) {
    Figure drawn = figure.get();
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    folder.write(
        stem + ".png",
        out -> {
          ImageIO.setUseCache(false);
          ImageIO.write(raster(drawn), "png", png);
          png.writeTo(out);
        });
    if (vector) {
      folder.write(stem + ".pdf", out -> writePdf(drawn, out));
    }
    return new Picture(caption, png.toByteArray(), (int) (1.4 * drawn.width()));
  }

  private static BufferedImage raster(Figure figure) {
    double scale =
        Math.min(PIXELS_PER_POINT, MOST_PIXELS / Math.max(figure.width(), figure.height()));
    BufferedImage image =
        new BufferedImage(
            (int) (scale * figure.width()),
            (int) (scale * figure.height()),
            BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.scale(scale, scale);
    figure.draw(graphics);
    graphics.dispose();
    return image;
  }

  private static void writePdf(Figure figure, OutputStream out) throws IOException {
    try (PDDocument document = new PDDocument()) {
      PDPage page = new PDPage(new PDRectangle((float) figure.width(), (float) figure.height()));
      document.addPage(page);
      PdfBoxGraphics2D graphics =
          new PdfBoxGraphics2D(document, (float) figure.width(), (float) figure.height());
      figure.draw(graphics);
      graphics.dispose();
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.drawForm(graphics.getXFormObject());
      }
      // The default identifier comes from the clock, and the same run must give the same bytes.
      document
          .getDocument()
          .setDocumentID(new COSArray(List.of(new COSString("relicmc"), new COSString("relicmc"))));
      document.save(out);
    }
  }
}

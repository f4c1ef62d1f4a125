package org.relicmc.report.plot;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.report.typeset.MathText;
import org.relicmc.report.typeset.PdfFonts;

/**
 * A figure to be made, with the name of its files.
 *
 * @param vector whether it is also written as a PDF
 * @param printedWidth in points, if one is asked for
 */
public record Plot(
    String stem,
    String caption,
    boolean vector,
    Supplier<Figure> figure,
    OptionalDouble printedWidth) {
  /** A journal's column and its page, in points. */
  public static final double COLUMN = 8.6 * 72 / 2.54;

  public static final double PAGE = 17.8 * 72 / 2.54;

  /** Printed at this scale, the labels of ticks have 7 points. */
  private static final double PRINTED = 0.8;

  private static final double LEAST_PRINTED_PIXELS = 1200;

  private static final double PIXELS_PER_POINT = 2.2;
  private static final double MOST_PIXELS = 3000;

  public Plot(String stem, String caption, boolean vector, Supplier<Figure> figure) {
    this(stem, caption, vector, figure, OptionalDouble.empty());
  }

  /** This plot laid out for a printed width, in points. */
  public Plot printed(double width) {
    return new Plot(
        stem, caption, vector, () -> figure.get().at(width / PRINTED), OptionalDouble.of(width));
  }

  /** Whether this Java has fonts, and the libraries to draw them. */
  public static boolean canDraw() {
    try {
      return MathText.of("x", 10).width() > 0;
    } catch (RuntimeException | LinkageError | InternalError e) {
      return false;
    }
  }

  /** Draws the figure, and stages its pictures and its numbers. */
  public Picture write(OutputFolder folder) {
    Figure natural = figure.get();
    boolean tooWide = vector && printedWidth.isEmpty() && natural.width() > PAGE / PRINTED;
    Figure drawn = tooWide ? natural.at(PAGE / PRINTED) : natural;
    DrawnNumbers numbers = new DrawnNumbers();
    byte[] png = Png.of(raster(drawn, numbers));
    folder.write(stem + DrawnNumbers.ENDING, numbers::writeTo);
    drawn.table().ifPresent(table -> folder.writeTable(stem + ".csv", table));
    folder.write(stem + ".png", out -> out.write(png));
    if (vector) {
      folder.write(stem + ".pdf", out -> writePdf(drawn, out));
    }
    return new Picture(caption, png, (int) (1.4 * drawn.width()), Ticks.SIZE * scale(drawn));
  }

  /** The points of the PDF for one of the figure. */
  private double scale(Figure drawn) {
    return printedWidth.orElse(Math.min(PAGE, drawn.width())) / drawn.width();
  }

  private BufferedImage raster(Figure figure, DrawnNumbers numbers) {
    double printed = printedWidth.isPresent() ? LEAST_PRINTED_PIXELS / figure.width() : 0;
    double most = MOST_PIXELS / Math.max(figure.width(), figure.height());
    double scale = Math.min(Math.max(PIXELS_PER_POINT, printed), most);
    BufferedImage image =
        Png.canvas((int) (scale * figure.width()), (int) (scale * figure.height()));
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.scale(scale, scale);
    figure.draw(graphics, numbers);
    graphics.dispose();
    return image;
  }

  private void writePdf(Figure figure, OutputStream out) throws IOException {
    try (PDDocument document = new PDDocument()) {
      double scale = scale(figure);
      PDRectangle size =
          new PDRectangle((float) (scale * figure.width()), (float) (scale * figure.height()));
      PDPage page = new PDPage(size);
      document.addPage(page);
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, size);
      graphics.setFontTextDrawer(new PdfFonts());
      graphics.scale(scale, scale);
      figure.draw(graphics, new DrawnNumbers());
      graphics.dispose();
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.drawForm(graphics.getXFormObject());
      }
      // The default identifier comes from the clock, and the same run must give the same bytes.
      COSString id = new COSString("relicmc");
      document.getDocument().setDocumentID(new COSArray(List.of(id, id)));
      document.save(out);
    }
  }
}

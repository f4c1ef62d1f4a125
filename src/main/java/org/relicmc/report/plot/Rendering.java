package org.relicmc.report.plot;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.relicmc.report.typeset.PdfFonts;

/** Turns a figure into a PNG or a PDF. */
public final class Rendering {
  /**
   * It runs once, and keeps any failure to itself, since the first real figure meets that again.
   */
  private static final FutureTask<Boolean> WARM_UP = new FutureTask<>(Rendering::drawSample);

  private Rendering() {}

  /** Whether this Java has the libraries that draw. */
  public static boolean available() {
    try {
      Png.canvas(1, 1).createGraphics().dispose();
      return true;
    } catch (LinkageError | InternalError e) {
      return false;
    }
  }

  /**
   * Starts to load the fonts and the libraries on another thread, which takes longer than most
   * figures do.
   */
  public static void warmUp() {
    if (!WARM_UP.isDone()) {
      Thread thread = new Thread(WARM_UP, "relicmc warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static boolean drawSample() throws IOException {
    double[] ends = {0, 1};
    ChartBuilder chart = new ChartBuilder();
    chart.legend().area("area", Pen.SHADE).line("line", Pen.GUIDE);
    chart.band(Pen.SHADE, ends, new double[2], ends);
    chart.line(Pen.GUIDE, ends, ends);
    Scale scale = new Scale("x", false, 0, 1);
    Figure sample = new Sheet(List.of(chart.build("", scale, scale)), 1, 60, 60);
    DrawnNumbers numbers = new DrawnNumbers();
    png(sample, 1, numbers);
    numbers.writeTo(OutputStream.nullOutputStream());
    writePdf(sample, 1, OutputStream.nullOutputStream());
    return true;
  }

  /** The PNG of a figure at so many pixels to a point. Its marks are entered in {@code numbers}. */
  static byte[] png(Figure figure, double scale, DrawnNumbers numbers) {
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
    return Png.of(image);
  }

  /** Writes the PDF of a figure, with so many of its points to one of the figure's. */
  static void writePdf(Figure figure, double scale, OutputStream out) throws IOException {
    try (PDDocument document = new PDDocument()) {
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

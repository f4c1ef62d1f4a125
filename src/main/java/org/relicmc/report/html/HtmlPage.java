package org.relicmc.report.html;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.text.TextTable;

/** One HTML file that needs nothing else. Every piece of text is escaped on its way in. */
public final class HtmlPage {
  public static final String FILE = "report.html";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      """;

  private static final String STYLE =
      """
      body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
      h2 { margin-top: 2.2rem; border-bottom: 1px solid #d5dae1; }
      .good, .bad { padding: .6rem 1rem; border-left: 5px solid; font-weight: 600; }
      .good { background: #eaf6ee; border-color: #23783c; }
      .bad { background: #fdf0e6; border-color: #c2500c; }
      .scroll, pre { overflow-x: auto; }
      pre { background: #f4f6f8; padding: 1rem; }
      table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
      th, td { text-align: left; padding: .25rem .9rem .25rem 0; border-bottom: 1px solid #e3e7ec; white-space: nowrap; }
      figure { margin: 1.5rem 0; }
      figcaption { color: #4b5563; }
      img { max-width: 100%; }
      """;

  /** The page so far, in UTF-8. Pictures make it megabytes long, so its pieces are never joined. */
  private final List<byte[]> pieces = new ArrayList<>();

  public HtmlPage(String title) {
    append(HEAD);
    element("title", title);
    append("<style>\n" + STYLE + "</style>\n</head>\n<body>\n");
    element("h1", title);
  }

  private void append(String html) {
    pieces.add(html.getBytes(StandardCharsets.UTF_8));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private HtmlPage element(String tag, String text) {
    append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
    return this;
  }

  public HtmlPage heading(String text) {
    return element("h2", text);
  }

  public HtmlPage subheading(String text) {
    return element("h3", text);
  }

  public HtmlPage paragraphs(List<String> texts) {
    texts.forEach(this::paragraph);
    return this;
  }

  public HtmlPage paragraph(String text) {
    return element("p", text);
  }

  public HtmlPage banner(boolean good, String text) {
    append("<p class=\"%s\">%s</p>\n".formatted(good ? "good" : "bad", escape(text)));
    return this;
  }

  public HtmlPage table(TextTable table) {
    append("<div class=\"scroll\"><table>\n<tr>");
    table.header().forEach(cell -> element("th", cell));
    for (List<String> row : table.rows()) {
      append("</tr><tr>");
      row.forEach(cell -> element("td", cell));
    }
    append("</tr></table></div>\n");
    return this;
  }

  public HtmlPage warnings(List<String> warnings) {
    return warnings.isEmpty() ? this : subheading("Warnings").paragraphs(warnings);
  }

  public HtmlPage pictures(List<Picture> pictures) {
    if (!pictures.isEmpty()) {
      heading("Plots");
    }
    for (Picture picture : pictures) {
      append(
          "<figure><img width=\"%s\" alt=\"%s\" src=\"data:image/png;base64,"
              .formatted(picture.displayWidth(), escape(picture.caption())));
      pieces.add(Base64.getEncoder().encode(picture.png()));
      append("\">\n");
      element("figcaption", picture.caption());
      append("</figure>\n");
    }
    return this;
  }

  public HtmlPage settings(String text) {
    return heading("Settings").element("pre", text);
  }

  public void writeTo(OutputStream out) throws IOException {
    for (byte[] piece : pieces) {
      out.write(piece);
    }
    out.write("</body>\n</html>\n".getBytes(StandardCharsets.UTF_8));
  }
}

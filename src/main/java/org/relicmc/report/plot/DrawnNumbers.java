package org.relicmc.report.plot;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.support.Keys;

/**
 * The numbers behind a figure, in the units of its axes. {@link Axes} enters all that it draws, so
 * no figure can leave any out.
 */
public final class DrawnNumbers {
  /** What follows a figure's name in the name of its file of numbers. */
  static final String ENDING = ".drawn.csv";

  private static final List<String> HEADER =
      List.of("panel", "x_label", "y_label", "series", "mark", "piece", "x", "y");

  private final List<Panel> panels = new ArrayList<>();

  /** How some points are drawn. An area is given by two edges, or by its outline. */
  enum Mark {
    LINE,
    POINT,
    LIMIT,
    LOWER,
    UPPER,
    LEFT,
    RIGHT,
    OUTLINE
  }

  private record Kind(String series, Mark mark) {}

  private record Piece(Kind kind, double[] xs, double[] ys) {}

  /** The marks of one pair of axes, with the legend that names them. */
  static final class Panel {
    private final Scale x;
    private final Scale y;
    private final Legend legend;
    private final List<Piece> pieces = new ArrayList<>();

    private Panel(Scale x, Scale y, Legend legend) {
      this.x = x;
      this.y = y;
      this.legend = legend;
    }

    /** Enters points. If the series is empty, it is the legend's entry for the style, if any. */
    void add(String series, Legend.Style style, Mark mark, double[] xs, double[] ys) {
      if (IntStream.range(0, xs.length)
          .anyMatch(i -> !Double.isNaN(xs[i]) && !Double.isNaN(ys[i]))) {
        pieces.add(
            new Piece(new Kind(series.isEmpty() ? legend.textOf(style) : series, mark), xs, ys));
      }
    }

    private void writeTo(int number, OutputStream out) throws IOException {
      Map<Kind, String> starts = new HashMap<>();
      Map<Kind, Integer> counts = new HashMap<>();
      for (Piece piece : pieces) {
        String start = starts.computeIfAbsent(piece.kind, kind -> start(number, kind));
        String prefix = start + counts.merge(piece.kind, 1, Integer::sum) + ",";
        NumberRows.ROUNDED.write(prefix, List.of(piece.xs, piece.ys), 0, piece.xs.length, ',', out);
      }
    }

    /**
     * The cells that come before the number of a piece. No comma is left, since NumPy would split
     * at it.
     */
    private String start(int number, Kind kind) {
      Stream<String> cells =
          Stream.of("" + number, x.label(), y.label(), kind.series, Keys.of(kind.mark));
      return Csv.line(cells.map(cell -> cell.replace("\\,", " ").replaceAll(", ?", " ")).toList())
          .replace('\n', ',');
    }
  }

  DrawnNumbers() {}

  /** Begins the next panel. */
  Panel panel(Scale x, Scale y, Legend legend) {
    Panel panel = new Panel(x, y, legend);
    panels.add(panel);
    return panel;
  }

  /** Writes a header, and then one row for each point. */
  void writeTo(OutputStream out) throws IOException {
    out.write(Csv.line(HEADER).getBytes(StandardCharsets.UTF_8));
    for (int p = 0; p < panels.size(); p++) {
      panels.get(p).writeTo(p + 1, out);
    }
  }
}

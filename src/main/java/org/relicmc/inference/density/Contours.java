package org.relicmc.inference.density;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Marching squares, on a grid that is stored row by row. */
public record Contours(double[] values, int rows, int columns, double level) {

  /**
   * The lines along which a grid, stored row by row, crosses a level, as {row, column} points. A
   * line is closed unless it runs off the grid.
   */
  public static List<double[][]> rings(double[] values, int rows, int columns, double level) {
    return new Contours(values, rows, columns, level).trace();
  }

  private List<double[][]> trace() {
    // From the edge where a contour enters a cell to the edge where it leaves.
    Map<Integer, Integer> next = new TreeMap<>();
    for (int row = 0; row + 1 < rows; row++) {
      for (int column = 0; column + 1 < columns; column++) {
        link(row * columns + column, next);
      }
    }
    Set<Integer> entered = new HashSet<>(next.values());
    List<Integer> starts = new ArrayList<>(next.keySet());
    starts.sort(Comparator.comparing(entered::contains));
    List<double[][]> lines = new ArrayList<>();
    for (Integer start : starts) {
      List<double[]> line = new ArrayList<>();
      for (Integer edge = start; edge != null; edge = next.remove(edge)) {
        line.add(crossing(edge));
      }
      if (line.size() > 1) {
        lines.add(line.toArray(new double[0][]));
      }
    }
    return lines;
  }

  /** Edge 2n runs from node n to the next column, and edge 2n + 1 to the next row. */
  private void link(int node, Map<Integer, Integer> next) {
    int[] corners = {node, node + 1, node + columns + 1, node + columns};
    int[] edges = {2 * node, 2 * (node + 1) + 1, 2 * (node + columns), 2 * node + 1};
    for (int side = 0; side < 4; side++) {
      if (!above(corners[side]) && above(corners[(side + 1) % 4])) {
        int exit = (side + 1) % 4;
        while (above(corners[(exit + 1) % 4])) {
          exit = (exit + 1) % 4;
        }
        next.put(edges[side], edges[exit]);
      }
    }
  }

  private boolean above(int node) {
    return values[node] >= level;
  }

  private double[] crossing(int edge) {
    int node = edge / 2;
    boolean down = edge % 2 == 1;
    double fraction = (level - values[node]) / (values[node + (down ? columns : 1)] - values[node]);
    int row = node / columns;
    return new double[] {row + (down ? fraction : 0), node % columns + (down ? 0 : fraction)};
  }
}

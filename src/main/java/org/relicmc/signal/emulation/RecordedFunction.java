package org.relicmc.signal.emulation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.user.NamedFunction;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.Binary;

/**
 * A function's values at some points, which stand in for it where it is not at hand. For any point
 * it gives the values of the nearest recorded one, and outside the recorded abscissae it gives NaN.
 */
public final class RecordedFunction implements SpectrumFunction {
  /** The first nodes of a curve, over up to so many e-folds. */
  private static final int NODES = 200;

  private static final double E_FOLDS = 10;

  private final List<String> parameters;
  private final Map<String, Double> defaults;
  private final Grid grid;
  private final List<double[]> points;

  /** For each point the nodes of its curve, and ln of the function there. */
  private final List<double[]> nodes;

  private final List<double[]> logs;
  private final double[] spreads;

  private RecordedFunction(
      List<String> parameters,
      Map<String, Double> defaults,
      Grid grid,
      List<double[]> points,
      List<double[]> nodes,
      List<double[]> logs) {
    this.parameters = parameters;
    this.defaults = defaults;
    this.grid = grid;
    this.points = points;
    this.nodes = nodes;
    this.logs = logs;
    this.spreads =
        Vectors.of(
            parameters.size(),
            a ->
                Math.sqrt(
                    Vectors.variance(points.stream().mapToDouble(point -> point[a]).toArray())));
  }

  /** Records a function across a band of frequencies, at one or more points. */
  public static RecordedFunction of(NamedFunction named, Band band, List<double[]> points) {
    double[] ends =
        Vectors.map(named.abscissae().apply(new double[] {band.lowHz(), band.highHz()}), Math::log);
    Grid grid =
        new Grid(List.of(ends), 0, 0)
            .with(0, (int) (NODES * Math.max(1, (ends[1] - ends[0]) / E_FOLDS)));
    List<double[]> nodes = new ArrayList<>();
    List<double[]> logs = new ArrayList<>();
    for (double[] point : points) {
      Cubics curve = grid.trace(abscissae -> named.at(abscissae, List.of(point)).get(0), 0);
      nodes.add(curve.nodes());
      // Single precision is ample, and halves the compressed size.
      logs.add(Vectors.of(curve.nodes().length, i -> (float) curve.values()[3 * i]));
    }
    SpectrumFunction function = named.function();
    return new RecordedFunction(
        function.parameters(), function.defaults(), grid, points, nodes, logs);
  }

  @Override
  public List<String> parameters() {
    return parameters;
  }

  @Override
  public Map<String, Double> defaults() {
    return defaults;
  }

  @Override
  public double[][] at(double[] abscissae, double[][] wanted) {
    double[] positions = grid.positions(abscissae);
    double[][] rows = new double[wanted.length][abscissae.length];
    for (int p = 0; p < wanted.length; p++) {
      double[] point = wanted[p];
      int nearest =
          Vectors.indexOfMax(
              Vectors.of(points.size(), k -> -squaredDistance(point, points.get(k))));
      double[] known = nodes.get(nearest);
      double[] row = rows[p];
      Tracer.through(known, logs.get(nearest)).omega(positions, 0, row);
      Arrays.setAll(
          row,
          i ->
              positions[i] < known[0] - 1e-6 || positions[i] > known[known.length - 1] + 1e-6
                  ? Double.NaN
                  : row[i]);
    }
    return rows;
  }

  private double squaredDistance(double[] from, double[] to) {
    double sum = 0;
    for (int a = 0; a < spreads.length; a++) {
      double apart = spreads[a] > 0 ? (from[a] - to[a]) / spreads[a] : 0;
      sum += apart * apart;
    }
    return sum;
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(parameters.size());
    for (String name : parameters) {
      out.writeUTF(name);
      out.writeDouble(defaults.getOrDefault(name, Double.NaN));
    }
    out.writeDouble(grid.step());
    for (List<double[]> rows : List.of(grid.ranges(), points, nodes, logs)) {
      Binary.writeRows(out, rows);
    }
  }

  public static RecordedFunction read(DataInput in) throws IOException {
    List<String> parameters = new ArrayList<>();
    Map<String, Double> defaults = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      parameters.add(name);
      defaults.put(name, in.readDouble());
    }
    defaults.values().removeIf(value -> value.isNaN());
    double step = in.readDouble();
    return new RecordedFunction(
        parameters,
        defaults,
        new Grid(Binary.readRows(in), 0, step),
        Binary.readRows(in),
        Binary.readRows(in),
        Binary.readRows(in));
  }
}

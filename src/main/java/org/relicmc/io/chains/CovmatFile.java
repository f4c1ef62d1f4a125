package org.relicmc.io.chains;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.table.TableReader;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;

/** A covariance matrix in GetDist's and Cobaya's format: a comment of names, then the rows. */
public final class CovmatFile {
  private CovmatFile() {}

  /**
   * Reads a forecast for some of the chains' columns. If it seems to be a Fisher matrix, their
   * findings get a warning.
   *
   * @param centre a value for each name in the file
   */
  public static Forecast read(Path path, Map<String, Double> centre, ChainFiles chains) {
    SampleSet samples = chains.samples();
    List<String> known = samples.columns().stream().map(SampleSet.Column::name).toList();
    List<double[]> rows = new ArrayList<>();
    List<String> names;
    try (TableReader table = TableReader.open(path)) {
      int size = table.firstRow().size();
      names = table.header();
      if (names.size() != size || new HashSet<>(names).size() < size) {
        throw InputException.at(
            path, 1, "expected a first line of " + size + " different names, as in '# r beta'");
      }
      while (table.next() && rows.size() <= size) {
        rows.add(Vectors.of(size, c -> table.number(c, "the covariance")));
        if (!Double.isFinite(Vectors.sum(rows.get(rows.size() - 1)))) {
          throw table.error("the covariance must be finite");
        }
      }
    }
    double[][] covariance = rows.toArray(new double[0][]);
    requireCovariance(path, covariance, names.size());
    for (String name : names) {
      if (!known.contains(name)) {
        throw InputException.at(
            path,
            1,
            "the chains have no parameter '" + name + "'" + Suggestions.offer(name, known));
      } else if (!Double.isFinite(centre.getOrDefault(name, Double.NaN))) {
        throw new InputException(
            "--centre needs a value for '" + name + "', as in --centre " + name + "=0.1");
      }
    }
    for (String name : centre.keySet()) {
      if (!names.contains(name)) {
        throw new InputException(
            "--centre: %s has no parameter '%s'%s"
                .formatted(path, name, Suggestions.offer(name, names)));
      }
    }
    List<Variable> variables =
        names.stream().map(name -> samples.column(name).orElseThrow().variable()).toList();
    double[] values = Vectors.of(names.size(), a -> centre.getOrDefault(names.get(a), Double.NaN));
    if (IntStream.range(0, values.length)
        .anyMatch(a -> variables.get(a).logarithmic() && values[a] <= 0)) {
      throw new InputException(
          "--centre: a parameter with a log-uniform prior needs a value above 0");
    }
    double[][] symmetric =
        Matrices.of(values.length, (a, b) -> (covariance[a][b] + covariance[b][a]) / 2);
    double[][] sampled =
        samples
            .weights()
            .covariance(
                names.stream().map(name -> samples.column(name).orElseThrow().values()).toList());
    double ofInverse = mismatch(inverse(symmetric), sampled);
    // A mismatch of 7 is a factor of 3 in every σ, and one of 0.04 is 10%.
    if (ofInverse < 7 && mismatch(symmetric, sampled) > 0.04 + 10 * ofInverse) {
      chains
          .findings()
          .warn(
              path
                  + " does not fit the samples, but its inverse fits them far better, so it seems"
                  + " to be a Fisher matrix; --covmat needs the covariance, so invert it");
    }
    return Forecast.inOwnUnits(variables, values, symmetric);
  }

  /**
   * tr(A⁻¹B + B⁻¹A)/d − 2 for two d × d covariances: 0 if they are equal, and NaN if one is
   * singular.
   */
  private static double mismatch(double[][] first, double[][] second) {
    double[][] firstInverse = inverse(first);
    double[][] secondInverse = inverse(second);
    double trace = 0;
    for (int a = 0; a < first.length; a++) {
      trace +=
          ArrayMath.dot(firstInverse[a], second[a]) + ArrayMath.dot(secondInverse[a], first[a]);
    }
    return trace / first.length - 2;
  }

  /**
   * The inverse of a covariance whose units may differ widely; NaN if it is not positive definite.
   */
  private static double[][] inverse(double[][] covariance) {
    double[] scale = Vectors.map(Matrices.sigmas(covariance), sigma -> 1 / sigma);
    if (!Arrays.stream(covariance).allMatch(row -> Double.isFinite(ArrayMath.dot(row, scale)))) {
      return Matrices.of(scale.length, (a, b) -> Double.NaN);
    }
    Eigensystem axes = Eigensystem.of(Matrices.scaled(covariance, scale));
    double[][] whitening = new double[scale.length][];
    Arrays.setAll(
        whitening, k -> Vectors.times(1 / Math.sqrt(axes.values()[k]), axes.vectors()[k]));
    return Matrices.scaled(Matrices.sumOfOuterProducts(whitening), scale);
  }

  private static void requireCovariance(Path path, double[][] matrix, int size) {
    if (matrix.length != size) {
      throw InputException.in(path, "the matrix must have " + size + " rows, as it has columns");
    }
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        double scale = Math.sqrt(matrix[a][a]) * Math.sqrt(matrix[b][b]);
        if (!(scale > 0)
            || Math.abs(matrix[a][b] - matrix[b][a]) > 1e-4 * scale
            || Math.abs(matrix[a][b]) > scale * (1 + 1e-6)) {
          throw InputException.in(
              path,
              "not a covariance at row "
                  + (a + 1)
                  + ", column "
                  + (b + 1)
                  + ": it must be symmetric, with positive variances and correlations within ±1");
        }
      }
    }
  }

  /** Writes a covariance, unless some of it is unknown. */
  public static void write(
      OutputFolder folder, String file, List<String> names, double[][] covariance) {
    if (Arrays.stream(covariance).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      folder.write(
          file,
          out -> {
            out.write(
                names.stream()
                    .map(name -> name.replaceAll("\\s", "_"))
                    .collect(Collectors.joining(" ", "# ", "\n"))
                    .getBytes(StandardCharsets.UTF_8));
            NumberRows.EXACT.write("", List.of(covariance), 0, names.size(), ' ', out);
          });
    }
  }
}

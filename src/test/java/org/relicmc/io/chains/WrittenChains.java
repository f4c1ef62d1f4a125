package org.relicmc.io.chains;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;

/** A folder of chains that a test writes. */
abstract class WrittenChains {
  static final int ROWS = 2000;
  static final double[] A = Closeness.normals(1, ROWS);
  static final double[] B = Closeness.normals(2, ROWS);

  @TempDir Path folder;

  /** Writes a header and then a line for each row. */
  Path write(String name, String header, int rows, IntFunction<String> row) {
    return write(
        name,
        IntStream.range(0, rows)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n")));
  }

  Path write(String name, String text) {
    folder.resolve(name).toFile().getParentFile().mkdirs();
    return Runs.write(folder, name, text);
  }

  ChainFiles read(String name, String... columns) {
    return ChainFiles.read(
        List.of(folder.resolve(name)), new ChainRequest(0, 0, List.of(columns), ""));
  }

  ChainFiles readModel(String name, int model) {
    return ChainFiles.read(
        List.of(folder.resolve(name)),
        new ChainRequest(0, 0, List.of(), "", OptionalInt.of(model)));
  }

  /**
   * Writes Eryn's layout with leaves of r and beta, a hot chain of nines, and one step to spare.
   *
   * @param cold the value in a row and a column, which is NaN for a leaf that is not in use
   */
  static void writeEryn(
      Path path, int walkers, int leaves, int steps, ToDoubleBiFunction<Integer, Integer> cold) {
    double[][][][][] chain = new double[steps + 1][2][walkers][leaves][2];
    byte[][][][] used = new byte[steps + 1][2][walkers][leaves];
    for (int row = 0; row < steps * walkers; row++) {
      for (int c = 0; c < 2 * leaves; c++) {
        double value = cold.applyAsDouble(row, c);
        chain[row / walkers][0][row % walkers][c / 2][c % 2] = value;
        chain[row / walkers][1][row % walkers][c / 2][c % 2] = 9;
        used[row / walkers][0][row % walkers][c / 2] = (byte) (Double.isNaN(value) ? 0 : 1);
      }
    }
    try (WritableHdfFile file = HdfFile.write(path)) {
      WritableGroup run = file.putGroup("mcmc");
      run.putAttribute("iteration", steps);
      run.putGroup("chain").putDataset("model_0", chain);
      run.putGroup("inds").putDataset("model_0", used);
      WritableGroup keys = run.putGroup("key_order");
      keys.putAttribute("model_0", new String[] {"r", "beta"});
      // jhdf cannot write a group that has attributes alone.
      keys.putDataset("filler", new int[1]);
      run.putDataset("log_like", new double[steps + 1][2][walkers]);
      run.putDataset("log_prior", new double[steps + 1][2][walkers]);
      run.putDataset(
          "betas",
          Stream.generate(() -> new double[] {1, 0.1}).limit(steps + 1L).toArray(double[][]::new));
    }
  }

  static String faults(ChainFiles chains) {
    return String.join("\n", chains.findings().faults());
  }

  static List<String> names(ChainFiles chains) {
    return chains.samples().parameters().stream().map(SampleSet.Column::name).toList();
  }

  static Variable variable(ChainFiles chains, String name) {
    return chains.samples().column(name).orElseThrow().variable();
  }

  static double mean(ChainFiles chains, String name) {
    return chains.samples().weights().mean(chains.samples().column(name).orElseThrow().values());
  }

  /** The mean of A under weights, summed directly. */
  static double meanOfA(IntToDoubleFunction weight) {
    return IntStream.range(0, ROWS).mapToDouble(i -> A[i] * weight.applyAsDouble(i)).sum()
        / IntStream.range(0, ROWS).mapToDouble(weight).sum();
  }

  static String warnings(ChainFiles chains) {
    return String.join("\n", chains.findings().warnings());
  }
}

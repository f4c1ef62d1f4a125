package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
    return Runs.write(folder, name, text);
  }

  ChainFiles read(String name, String... columns) {
    return ChainFiles.read(
        List.of(folder.resolve(name)), new ChainRequest(0, 0, List.of(columns), ""));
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

package org.relicmc.io.chains;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Workers;

/** What every format in the register of chains must do. */
class ChainFormatContractTest {
  private static final int CHAINS = 2;
  private static final int STEPS = 5;
  private static final int WALKERS = 3;
  private static final int ROWS = CHAINS * STEPS * WALKERS;
  private static final double[] LOG_POSTERIOR = Closeness.normals(1, ROWS);
  private static final SampleSet SAMPLES =
      new SampleSet(
          List.of(
              new SampleSet.Column(
                  new Variable("r", "r", false, 0, 1),
                  Vectors.map(Closeness.normals(2, ROWS), z -> 1e-13 * Math.exp(z)),
                  false),
              new SampleSet.Column(
                  Variable.unbounded("beta", "\\beta", false), Closeness.normals(3, ROWS), false)),
          Weights.EQUAL,
          CHAINS,
          WALKERS,
          null,
          1);

  /**
   * How to write a format.
   *
   * @param files those that hold the chains
   * @param byWalker whether each walker's whole path follows the last one's
   */
  private record Example(Consumer<OutputFolder> writer, List<String> files, boolean byWalker) {}

  private static final Map<Class<?>, Example> EXAMPLES =
      Map.of(
          GetDistFormat.class,
              new Example(
                  folder ->
                      GetDistFormat.write(
                          folder, SAMPLES, Vectors.map(LOG_POSTERIOR, v -> -v), Workers.ONE),
                  List.of("chain_1.txt", "chain_2.txt"),
                  false),
          EmceeFormat.class,
              new Example(
                  folder -> EmceeFormat.write(SAMPLES, LOG_POSTERIOR, folder, "chain.h5"),
                  List.of("chain.h5"),
                  false),
          StanFormat.class,
              new Example(
                  folder -> StanFormat.write(SAMPLES, LOG_POSTERIOR, folder, "stan"),
                  List.of("stan_1.csv", "stan_2.csv"),
                  true));

  @TempDir Path folder;

  static Stream<Class<?>> formats() {
    List<Class<?>> formats = ChainFormat.ALL.stream().<Class<?>>map(Object::getClass).toList();
    assertThat(EXAMPLES.keySet()).as("the formats with EXAMPLES").containsAll(formats);
    return formats.stream();
  }

  private List<Path> write(Class<?> format) {
    try (OutputFolder output =
        OutputFolder.open(
            folder, new Job("export", Map.of(), List.of(), List.of(), false, false))) {
      EXAMPLES.get(format).writer().accept(output);
      output.commit();
    }
    return EXAMPLES.get(format).files().stream().map(folder::resolve).toList();
  }

  @ParameterizedTest
  @MethodSource("formats")
  void noEarlierFormatClaimsItsFiles(Class<?> format) {
    ChainFormat.Source source =
        new ChainFormat.Source(write(format).get(0), List.of(), 1, note -> {});
    assertThat(ChainFormat.ALL.stream().filter(one -> one.recognises(source)).findFirst())
        .containsInstanceOf(format);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void whatItWritesReadsBackToElevenDigits(Class<?> format) {
    boolean byWalker = EXAMPLES.get(format).byWalker();
    ChainFiles read = ChainFiles.read(write(format), 0, byWalker ? 1 : WALKERS);
    int[] order =
        IntStream.range(0, ROWS)
            .boxed()
            .sorted(
                Comparator.comparing(
                    row -> byWalker ? row / (STEPS * WALKERS) * WALKERS + row % WALKERS : 0))
            .mapToInt(Integer::intValue)
            .toArray();
    assertThat(read.samples().chains()).isEqualTo(CHAINS);
    assertThat(read.samples().walkers()).isEqualTo(byWalker ? 1 : WALKERS);
    assertThat(read.samples().parameters())
        .extracting(SampleSet.Column::name)
        .containsExactly("r", "beta");
    assertThat(read.notes()).isEmpty();
    assertClose(read.logPosterior(), Vectors.select(LOG_POSTERIOR, order), 1e-11);
    for (SampleSet.Column column : SAMPLES.columns()) {
      assertClose(
          read.samples().column(column.name()).orElseThrow().values(),
          Vectors.select(column.values(), order),
          1e-11);
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void burnInDropsTheStartOfEachChain(Class<?> format) {
    List<Path> files = write(format);
    int walkers = EXAMPLES.get(format).byWalker() ? 1 : WALKERS;
    double[] all = ChainFiles.read(files, 0, walkers).logPosterior();
    assertThat(ChainFiles.read(files, 0.4, walkers).logPosterior())
        .isEqualTo(
            Vectors.select(all, IntStream.range(0, ROWS).filter(row -> row % 15 >= 6).toArray()));
    assertThatThrownBy(() -> ChainFiles.read(files, 15, walkers))
        .isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aFileCutShortIsRefusedByName(Class<?> format) throws IOException {
    Path file = write(format).get(0);
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, 2 * bytes.length / 3));
    assertThatThrownBy(() -> ChainFiles.read(List.of(file), 0, WALKERS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(file.toString());
  }
}

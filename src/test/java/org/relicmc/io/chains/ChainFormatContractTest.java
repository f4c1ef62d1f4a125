package org.relicmc.io.chains;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Workers;

/** What every format in the register of chains must do. */
class ChainFormatContractTest {
  private static final int CHAINS = 2;
  private static final int STEPS = 5;
  private static final int WALKERS = 3;
  private static final int ROWS = CHAINS * STEPS * WALKERS;
  private static final double[] R =
      Vectors.map(Closeness.normals(2, ROWS), z -> 1e-13 * Math.exp(z));
  private static final double[] BETA = Closeness.normals(3, ROWS);
  private static final double[] LOG_POSTERIOR = Closeness.normals(1, ROWS);
  private static final SampleSet SAMPLES =
      new SampleSet(
          List.of(
              new SampleSet.Column(new Variable("r", "r", false, 0, 1), R, false),
              new SampleSet.Column(Variable.unbounded("beta", "\\beta", false), BETA, false)),
          Weights.EQUAL,
          CHAINS,
          WALKERS,
          null,
          1);

  /**
   * How to write r and beta in a format.
   *
   * @param files those that hold the chains
   * @param walkers what the reader must be told
   * @param ours whether relicmc writes it, with every chain, walker and ln posterior
   */
  private record Example(
      Consumer<OutputFolder> writer, List<String> files, int walkers, boolean ours) {}

  /** A text file, in whose rows R, B and L stand for r, beta and ln posterior, and N counts. */
  private static Example text(String file, String header, String row, String... sideFiles) {
    return new Example(
        folder -> {
          folder.writeText(
              file,
              IntStream.range(0, ROWS)
                  .mapToObj(
                      i ->
                          row.replace("N", "" + i)
                              .replace("R", number(R[i]))
                              .replace("B", number(BETA[i]))
                              .replace("L", number(LOG_POSTERIOR[i])))
                  .collect(Collectors.joining("\n", header, "\n")));
          for (int k = 0; k < sideFiles.length; k += 2) {
            folder.writeText(sideFiles[k], sideFiles[k + 1]);
          }
        },
        List.of(file),
        0,
        false);
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.14e", value);
  }

  private static void writeArviz(OutputFolder folder) {
    try (WritableHdfFile file = HdfFile.write(folder.stage("fit.nc"))) {
      WritableGroup group = file.putGroup("posterior");
      group.putDataset("chain", new int[] {0, 1});
      group.putDataset("draw", IntStream.range(0, ROWS / 2).toArray());
      Map.of("r", R, "beta", BETA)
          .forEach(
              (name, all) ->
                  group.putDataset(
                      name,
                      new double[][] {
                        Arrays.copyOf(all, ROWS / 2), Arrays.copyOfRange(all, ROWS / 2, ROWS)
                      }));
    }
  }

  private static final double[] LOG_LIKELIHOOD =
      Vectors.of(ROWS, row -> LOG_POSTERIOR[row] - R[row]);

  private static final Map<Class<?>, Example> EXAMPLES =
      Map.ofEntries(
          entry(
              GetDistFormat.class,
              new Example(
                  folder ->
                      GetDistFormat.write(
                          folder,
                          SAMPLES,
                          (from, to) -> Vectors.of(to - from, i -> -LOG_POSTERIOR[from + i]),
                          (from, to) -> Arrays.copyOfRange(LOG_LIKELIHOOD, from, to),
                          Workers.ONE),
                  List.of("chain_1.txt", "chain_2.txt"),
                  WALKERS,
                  true)),
          entry(
              EmceeFormat.class,
              new Example(
                  folder ->
                      EmceeFormat.write(
                          SAMPLES, LOG_POSTERIOR, Optional.of(LOG_LIKELIHOOD), folder, "chain.h5"),
                  List.of("chain.h5"),
                  0,
                  true)),
          entry(
              StanFormat.class,
              new Example(
                  folder ->
                      StanFormat.write(
                          SAMPLES, LOG_POSTERIOR, Optional.of(LOG_LIKELIHOOD), folder, "stan"),
                  List.of("stan_1.csv", "stan_2.csv"),
                  0,
                  true)),
          entry(
              ArvizFormat.class,
              new Example(ChainFormatContractTest::writeArviz, List.of("fit.nc"), 0, false)),
          entry(
              BilbyFormat.class,
              new Example(
                  folder ->
                      folder.write(
                          "x_result.json",
                          new Json()
                                  .put(
                                      "posterior",
                                      Map.of("content", new Json().put("r", R).put("beta", BETA)))
                              ::writeTo),
                  List.of("x_result.json"),
                  0,
                  false)),
          entry(
              CobayaFormat.class,
              text(
                  "c.1.txt",
                  "# weight minuslogpost r beta\n",
                  "1 L R B",
                  "c.updated.yaml",
                  "params: {r: {prior: [0, 1]}, beta: {prior: [-9, 9]}}")),
          entry(
              CosmoSisFormat.class,
              text("c.txt", "#r\tbeta\tprior\tpost\n#sampler=metropolis\n", "R\tB\t0.0\tL")),
          entry(
              MontePythonFormat.class,
              text(
                  "2026-01-01_30__1.txt",
                  "",
                  "1  L\tR\tB\t",
                  "log.param",
                  "data.parameters['r'] = [0, 0, 1, 0.1, 1, 'cosmo']\n"
                      + "data.parameters['beta'] = [0, -1, -1, 0.1, 1, 'cosmo']\n")),
          entry(
              PtmcmcFormat.class,
              text("chain_1.0.txt", "", "R\tB\tL\tL\t0.300000\t1.000000", "pars.txt", "r\nbeta\n")),
          entry(
              NestedFormat.class,
              text("m-post_equal_weights.dat", "", "R B L", "m-.paramnames", "r\nbeta\n")),
          entry(
              ErynFormat.class,
              new Example(
                  folder ->
                      WrittenChains.writeEryn(
                          folder.stage("e.h5"), 1, 1, ROWS, (row, c) -> (c == 0 ? R : BETA)[row]),
                  List.of("e.h5"),
                  0,
                  false)),
          entry(
              AnestheticFormat.class,
              text("a.csv", ",,r,beta\nlabels,,$r$,$\\beta$\n,weights,,\n", "N,1,R,B")),
          entry(
              UltraNestFormat.class, text("weighted_post.txt", "weight logl r beta\n", "1 L R B")),
          entry(TableFormat.class, text("t.csv", ",r,beta\n", "N,R,B")));

  @TempDir Path folder;

  static Stream<Class<?>> formats() {
    List<Class<?>> formats = ChainFormats.ALL.stream().<Class<?>>map(Object::getClass).toList();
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

  private static ChainFiles read(Class<?> format, List<Path> files, double burnIn) {
    return ChainFiles.read(files, new ChainRequest(burnIn, EXAMPLES.get(format).walkers()));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void noEarlierFormatClaimsItsFiles(Class<?> format) {
    Source source = new Source(write(format).get(0), new ChainRequest(0, 0), new Findings());
    assertThat(ChainFormats.ALL.stream().filter(one -> one.recognises(source)).findFirst())
        .containsInstanceOf(format);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void itsSamplesReadBackToElevenDigitsAndNothingElseIsAParameter(Class<?> format) {
    ChainFiles read = read(format, write(format), 0);
    assertThat(read.samples().columns())
        .extracting(SampleSet.Column::name)
        .containsExactlyInAnyOrder("r", "beta");
    assertThat(read.findings().warnings()).isEmpty();
    for (SampleSet.Column column : SAMPLES.columns()) {
      assertClose(
          read.samples().column(column.name()).orElseThrow().values(), column.values(), 1e-11);
    }
    if (EXAMPLES.get(format).ours()) {
      assertThat(read.samples().chains()).isEqualTo(CHAINS);
      assertThat(read.samples().walkers()).isEqualTo(WALKERS);
      assertClose(read.logPosterior(), LOG_POSTERIOR, 1e-11);
      assertClose(read.logLikelihood().orElseThrow(), LOG_LIKELIHOOD, 1e-11);
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void burnInDropsTheStartOfEachChainAndNoDraw(Class<?> format) {
    List<Path> files = write(format);
    SampleSet rest = read(format, files, 0.4).samples();
    int length = ROWS / rest.chains();
    assertThat(rest.independent())
        .isEqualTo(format == NestedFormat.class || format == UltraNestFormat.class);
    assertClose(
        rest.column("r").orElseThrow().values(),
        Vectors.select(
            R,
            IntStream.range(0, ROWS)
                .filter(row -> rest.independent() || row % length >= 2 * length / 5)
                .toArray()),
        1e-11);
    if (!rest.independent()) {
      assertThatThrownBy(() -> read(format, files, ROWS)).hasMessageContaining("leaves none");
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aFileCutShortIsRefusedByName(Class<?> format) throws IOException {
    Path file = write(format).get(0);
    byte[] bytes = Files.readAllBytes(file);
    int cut = 2 * bytes.length / 3;
    Files.write(
        file, Arrays.copyOf(bytes, bytes[cut - 1] == '\n' || bytes[cut] == '\n' ? cut + 5 : cut));
    assertThatThrownBy(() -> read(format, List.of(file), 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(file.toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {16_384, 40_001})
  void longChainsOfOursAreWrittenWholeWithTheirLogarithms(int length, @TempDir Path out) {
    double[] values = Vectors.of(3 * length, row -> 1 + row * 61_803L % 100_003);
    SampleSet samples =
        new SampleSet(
            List.of(new SampleSet.Column(new Variable("r", "r", true, 1, 1e6), values, false)),
            Weights.EQUAL,
            3,
            1,
            null,
            1);
    try (OutputFolder written =
        OutputFolder.open(out, new Job("run", Map.of(), List.of(), List.of(), false, false))) {
      GetDistFormat.Rows rows = (from, to) -> Arrays.copyOfRange(values, from, to);
      GetDistFormat.write(written, samples, rows, rows, new Workers(2));
      written.commit();
    }
    ChainFiles read = ChainFiles.read(List.of(out.resolve("chain")), new ChainRequest(0, 0));
    assertThat(read.samples().chains()).isEqualTo(3);
    assertThat(read.logLikelihood()).contains(values);
    assertThat(read.samples().column("r").orElseThrow().values()).isEqualTo(values);
    assertThat(read.logPosterior()).isEqualTo(Vectors.map(values, value -> -value));
    assertThat(read.samples().column("log10_r").orElseThrow().values())
        .containsExactly(Vectors.map(values, Math::log10), within(1e-11));
  }
}

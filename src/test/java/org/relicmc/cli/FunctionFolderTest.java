package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relicmc.signal.user.Functions.BUMP;
import static org.relicmc.signal.user.Functions.NAMES;
import static org.relicmc.signal.user.Functions.pointwise;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.analysis.finished.DataIdentity;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.api.Session;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainRequest;
import org.relicmc.io.results.FinishedRuns;
import org.relicmc.io.results.FunctionFiles;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.user.Functions;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.Seed;

/** A folder of a run whose signal was a caller's function, with that function and without. */
class FunctionFolderTest {
  @TempDir private Path work;

  private Cli.Result with(
      SpectrumFunction function, String command, String out, Object... options) {
    return Cli.runWith(
        Catalogue.BUILT_IN.with(Map.of("bump", function)),
        command,
        Runs.write(work, "run.yaml", Functions.RUN),
        "--out",
        work.resolve(out),
        "--threads",
        1,
        options);
  }

  @Test
  void aFolderKnowsAFunctionByItsValuesAndNotByTheirLastBits() throws IOException {
    with(BUMP, "snr", "snr", "--no-plots").succeeded();
    assertThat(Files.readString(work.resolve("snr/manifest.json"))).contains("function.bump");
    with(pointwise(NAMES, (f, p) -> Math.nextUp(Functions.bump(f, p))), "snr", "snr", "--no-plots")
        .succeeded();
    with(pointwise(NAMES, (f, p) -> 1.0001 * Functions.bump(f, p)), "snr", "snr", "--no-plots")
        .refused("other settings: function.bump");
  }

  @Test
  void aFunctionThatDrawsRandomNumbersIsRefused() {
    UniformRandomProvider random = new Seed(1).stream();
    with(
            pointwise(NAMES, (f, p) -> Functions.bump(f, p) * (1 + 1e-4 * random.nextDouble())),
            "snr",
            "snr",
            "--no-plots")
        .refused("the function 'bump' gives other values when it is called again");
  }

  @Test
  @Tag("slow")
  void aRunIsNotResumedWithAnotherFunctionAndIsDrawnWithNone() throws IOException {
    List<String> simulated = Cli.set("data.source=simulated", "sampler.ess=500");
    with(BUMP, "run", "run", simulated, "--no-plots").succeeded();
    with(pointwise(NAMES, (f, p) -> 2 * Functions.bump(f, p)), "run", "run", simulated, "--resume")
        .refused("cannot resume", "function.bump");

    Path folder = work.resolve("run");
    List<String> warnings = new ArrayList<>();
    FinishedRun stored =
        FinishedRuns.of(
            ChainFiles.read(List.of(folder), new ChainRequest(0, 0)),
            List.of(),
            RunFile.Request.of(),
            warnings::add);
    assertThat(warnings).isEmpty();
    Session session = Functions.session(BUMP, "data.source=simulated");
    assertThat(stored.data().numbers())
        .singleElement()
        .asString()
        .endsWith(DataIdentity.of(session.observations().get(0)));
    OmegaBand drawn = stored.omega().orElseThrow().apply(OmegaBand.Request.usual());
    Table band = drawn.quantiles();
    double[] truth = drawn.injection().orElseThrow();
    List<double[]> columns =
        NAMES.stream().map(name -> stored.column(name).orElseThrow().values()).toList();
    int[] rows = Vectors.evenRows(columns.get(0).length, 1000);
    for (int i = 0; i < band.rows(); i += 20) {
      double hz = band.column("frequency")[i];
      double[] omega =
          Vectors.of(
              rows.length, r -> Functions.bump(hz, Vectors.of(3, a -> columns.get(a)[rows[r]])));
      assertThat(band.column("q0.975")[i])
          .isCloseTo(Ranking.of(omega).quantile(0.975), withinPercentage(0.1));
      assertThat(truth[i])
          .isCloseTo(Functions.bump(hz, new double[] {-11.5, 3e-3, 0.3}), withinPercentage(0.1));
    }

    Files.write(folder.resolve(FunctionFiles.FILE), new byte[] {31, -117, 8});
    assertThat(
            Cli.run("plot", folder, "--no-plots", "--out", work.resolve("figure"))
                .succeeded()
                .err())
        .contains("functions.bin: this file is damaged");
  }
}

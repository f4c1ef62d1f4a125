package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;

/** What every command on chains has in common. */
class ChainCommandTest {
  private static final double[] NOISE = Closeness.normals(1, 2000);

  @TempDir Path folder;

  private Path table(String name, String header, IntFunction<String> row) {
    return Runs.write(
        folder,
        name,
        IntStream.range(0, NOISE.length)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private Cli.Result run(String command, Path chain, Object... options) {
    Object other =
        command.equals("compare") ? table("other.csv", "a", i -> "" + NOISE[i]) : List.of();
    return Cli.run(
        command, chain, other, options, "--no-plots", "--force", "--out", folder.resolve("out"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"summarize", "plot", "compare", "export"})
  void eachWarnsOfTheSameFaultsAndTakesTheirRemedies(String command) {
    Path chain =
        table(
            "c.csv", "a,nmodel", i -> NOISE[i] + Math.max(0, 50 - i) + "," + (i % 5 == 0 ? 0 : 1));
    assertThat(run(command, chain).err())
        .contains(
            "have not converged: the approach", "--burn-in", "80.0% in model 1; they are pooled");
    assertThat(run(command, chain, "--burn-in", 60, "--model", 1).succeeded().err())
        .doesNotContain("converged", "pooled");
    run(command, table("plain.csv", "a", i -> "" + NOISE[i]), "--model", 1)
        .refused("--model needs a column");
  }

  @Test
  void greekNamesHaveTheirOwnCornerFiles() {
    run("summarize", table("c.csv", "α,β", i -> NOISE[i] + "," + NOISE[(i + 999) % 2000]))
        .succeeded();
    assertThat(folder.resolve("out/corner").toFile().list())
        .contains("1d_alpha.csv", "1d_beta.csv", "2d_alpha__beta.csv");
  }

  @Test
  void outputThatIsLostIsAFailure() {
    PrintWriter closed = new PrintWriter(new StringWriter());
    closed.close();
    StringWriter err = new StringWriter();
    assertThat(Main.execute(closed, new PrintWriter(err), "--version")).isEqualTo(Main.FAILED);
    assertThat(err.toString()).contains("standard output");
  }
}

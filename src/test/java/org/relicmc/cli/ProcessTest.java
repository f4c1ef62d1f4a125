package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.io.table.Delimiter;

/** Real processes: killed, stopped, starved of disk, memory or fonts. Nothing here is timed. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ProcessTest {
  private static final List<String> JAVA = Cli.java("-Xmx256m");

  /** Starts sooner, and computes more slowly. */
  private static final List<String> BRIEF = Cli.java("-XX:TieredStopAtLevel=1");

  /** Many steps of a costly likelihood, so that checkpoints fall in the middle of the run. */
  private static final List<String> SLOW =
      Cli.set(Runs.SIMULATED, "likelihood=direct", "sampler={ess: 70000}");

  @TempDir Path folder;

  private List<String> command(String name, String out, Object... more) {
    return Cli.words(
        name,
        Runs.write(folder, "run.yaml", Runs.BASE),
        "--out",
        folder.resolve(out),
        "--no-plots",
        "--quiet",
        more);
  }

  private static void await(Process process, BooleanSupplier condition)
      throws InterruptedException {
    while (!condition.getAsBoolean()) {
      assertThat(process.isAlive()).as("the process ended too soon").isTrue();
      Thread.sleep(2);
    }
  }

  private static void signal(Process process, String name) throws Exception {
    Cli.finish(Cli.start("sh", "-c", "kill -" + name + " " + process.pid())).succeeded();
  }

  /**
   * Starts a run, and returns it suspended once the condition holds. Checkpoints fall by the clock,
   * so from when it takes its folder it is suspended most of the time: a short run then meets them.
   */
  private static Process freezeWhen(Path out, List<String> command, BooleanSupplier condition)
      throws Exception {
    Files.delete(out.resolve(".lock"));
    Process process = Cli.start(BRIEF, command);
    await(process, () -> Files.exists(out.resolve(".lock")));
    signal(process, "STOP");
    while (!condition.getAsBoolean()) {
      Thread.sleep(150);
      signal(process, "CONT");
      Thread.sleep(50);
      signal(process, "STOP");
    }
    return process;
  }

  @Test
  void killedAndStoppedRunsResumeToTheSameFiles() throws Exception {
    Cli.run(command("run", "whole", SLOW)).succeeded();
    Path out = folder.resolve("broken");
    File checkpoint = out.resolve("checkpoint.bin").toFile();
    List<String> resume = command("run", "broken", SLOW, "--resume", "--threads", 1);

    Process early = Cli.start(BRIEF, resume);
    await(early, () -> Files.exists(out.resolve(".lock")));
    early.destroyForcibly().waitFor();

    Process sampling = freezeWhen(out, resume, checkpoint::exists);
    try {
      Cli.Result second = Cli.run(resume);
      assertThat(second.code()).isEqualTo(1);
      assertThat(second.err()).contains("in use by another");
    } finally {
      sampling.destroyForcibly().waitFor();
    }

    long killedAt = checkpoint.lastModified();
    Process stopped = freezeWhen(out, resume, () -> checkpoint.lastModified() != killedAt);
    stopped.toHandle().destroy();
    signal(stopped, "CONT");
    assertThat(Cli.finish(stopped).err()).contains("The checkpoint is saved");
    assertThat(out.resolve("summary.json")).doesNotExist();

    Process writing = Cli.start(JAVA, command("run", "broken", SLOW, "--resume"));
    await(
        writing,
        () ->
            Files.exists(out.resolve(".staging/chain_1.txt"))
                || Files.exists(out.resolve("chain_1.txt")));
    writing.destroyForcibly().waitFor();

    Cli.run(resume).succeeded();
    assertThat(Cli.contents(out, "provenance.json"))
        .isEqualTo(Cli.contents(folder.resolve("whole"), "provenance.json"));
  }

  @Test
  void aKilledCampaignKeepsItsRowsAndResumes() throws Exception {
    List<String> campaign = Cli.words("--injections", 30, Cli.set(Runs.R_ONLY));
    Cli.run(command("calibrate", "whole", campaign)).succeeded();
    Path rows = folder.resolve("broken/injections.csv");
    Process process = Cli.start(BRIEF, command("calibrate", "broken", campaign));
    await(process, () -> rows.toFile().length() > 1000);
    process.destroyForcibly().waitFor();
    Files.writeString(rows, "29,ok,,18", StandardOpenOption.APPEND);
    Cli.run(command("calibrate", "broken", campaign, "--resume")).succeeded();
    assertThat(Cli.contents(rows.getParent())).isEqualTo(Cli.contents(folder.resolve("whole")));
  }

  /** A limit on the size of files fails writes just as a full disk does. */
  @Test
  void aFailedWriteSaysSoAndDamagesNothing() throws Exception {
    Cli.run(command("run", "out")).succeeded();
    Map<String, String> before = Cli.contents(folder.resolve("out"), "manifest.json");
    Cli.Result result =
        Cli.finish(
            Cli.start(
                "sh",
                "-c",
                "ulimit -f 200 && exec \"$@\"",
                "sh",
                BRIEF,
                command("run", "out", "--resume", Cli.set("sampler.ess=5000"))));
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err()).contains("error: cannot write").doesNotContain("\tat ");
    assertThat(Cli.contents(folder.resolve("out"), "manifest.json")).isEqualTo(before);
  }

  /** The figures too are the same, so they need no font of the system's and no temporary file. */
  @Test
  void aMachineWithAnotherLocaleAndNoFontsGivesTheSameFiles() throws Exception {
    Function<String, List<String>> drawing =
        out -> command("run", out).stream().filter(word -> !word.equals("--no-plots")).toList();
    Cli.Result plain = Cli.run(drawing.apply("plain")).succeeded();
    List<String> java =
        Cli.java(
            "-XX:TieredStopAtLevel=1",
            "-Duser.language=tr",
            "-Duser.home=" + folder,
            "-Djava.io.tmpdir=" + folder.resolve("absent"));
    ProcessBuilder builder = new ProcessBuilder(Cli.words(java, drawing.apply("bare")));
    builder
        .environment()
        .put(
            "FONTCONFIG_FILE",
            Runs.write(folder, "fonts.conf", "<fontconfig></fontconfig>").toString());
    Cli.Result bare = Cli.finish(builder.start()).succeeded();
    assertThat(bare.err().lines().filter(line -> line.startsWith("warning")))
        .containsExactlyElementsOf(
            plain.err().lines().filter(line -> line.startsWith("warning")).toList());
    assertThat(Cli.contents(folder.resolve("bare"), "provenance.json"))
        .containsKeys("corner.png", "corner.pdf")
        .isEqualTo(Cli.contents(folder.resolve("plain"), "provenance.json"));
  }

  /**
   * Z alternates between 3e-38 and −1e-38, so every segment has a mean of 1e-38 and a variance of
   * 4e-76.
   */
  @Test
  void tenMillionRowsAreReadInASmallHeap() throws Exception {
    Path data = folder.resolve("z.csv");
    String[] centres =
        IntStream.range(0, 10_000)
            .mapToObj(i -> "," + (10 * i + 15) + "e-5,")
            .toArray(String[]::new);
    try (Writer out = Files.newBufferedWriter(data)) {
      out.write("period,frequency,z\n");
      for (int row = 0; row < 10_000_000; row++) {
        out.append(String.valueOf(row / 10_000))
            .append(centres[row % 10_000])
            .append(row / 10_000 % 2 == 0 ? "3e-38\n" : "-1e-38\n");
      }
    }
    List<String> design =
        Cli.set(
            "data.source=" + data,
            "data.periods=1000",
            "data.duration=10 yr",
            "data.band=[1e-4, 1.0001]",
            "data.segment_width=1e-4");
    Cli.finish(Cli.start(JAVA, command("spectrum", "out", "--method", "ensemble", design)))
        .succeeded();
    List<String> first =
        Delimiter.COMMA.split(Files.readAllLines(folder.resolve("out/spectrum.csv")).get(1));
    assertThat(Double.parseDouble(first.get(2)) / Double.parseDouble(first.get(1)))
        .isCloseTo(2 / Math.sqrt(999), withinPercentage(1e-6));
  }

  /** The launcher hides a failed rehearsal, and every start is then slower. */
  @Test
  void theRehearsalSucceeds() {
    assertThat(Rehearsal.in(folder.resolve("work"))).isTrue();
    assertThat(folder.resolve("work/out/calibration.json")).exists();
  }
}

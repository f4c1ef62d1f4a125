package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.api.Session;
import org.relicmc.io.text.Json;

/** What other programs take from a run. */
@Tag("slow")
class OutputFieldsTest extends FinishedFolder {

  @Test
  void aLogUniformParameterHasItsLogarithmAfterTheDerivedColumns() throws IOException {
    assertThat(Files.readAllLines(base.resolve("chain.paramnames")))
        .map(line -> line.split("\t")[0])
        .containsExactly(
            "galactic_amplitude", "omega_ref", "squared*", "log10_omega_ref*", "log_likelihood*");
    assertThat(Files.readAllLines(base.resolve("chain.ranges")))
        .endsWith("log10_omega_ref -13 -9", "log_likelihood N N");
    String[] row = Files.readAllLines(base.resolve("chain_2.txt")).get(7).split(" ");
    assertClose(Double.parseDouble(row[5]), Math.log10(Double.parseDouble(row[3])), 1e-11);
  }

  @Test
  void theChainsHaveLnLApartFromThePriorAndTheSummaryItsMaximum() throws IOException {
    Path folder =
        run(
            "tilted",
            "prior.galactic_amplitude=Gaussian(1.05, 0.01)",
            "define={log_likelihood: 2 * omega_ref}");
    assertThat(Files.readAllLines(folder.resolve("chain.paramnames")))
        .last()
        .asString()
        .startsWith("log_likelihood_*");
    Session session = Session.read(folder.resolve("run.yaml"));
    Path summary = folder.resolve("summary.json");
    double[] best = {
      Cli.number(summary, "best_fit", "parameters", "galactic_amplitude"),
      Cli.number(summary, "best_fit", "parameters", "omega_ref")
    };
    double highest = Cli.number(summary, "best_fit", "log_likelihood");
    assertThat(session.logLikelihood(best)).isCloseTo(highest, within(1e-6));
    assertClose(Cli.number(summary, "best_fit", "derived", "log_likelihood"), 2 * best[1], 1e-12);
    // The compressed likelihood is held to 0.01.
    for (String line : Files.readAllLines(folder.resolve("chain_3.txt")).subList(0, 200)) {
      double[] row = Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
      assertThat(row[6])
          .isCloseTo(session.logLikelihood(new double[] {row[2], row[3]}), within(0.01))
          .isLessThan(highest + 0.01);
    }
  }

  @Test
  void jsonIsAllThatIsPrinted() throws IOException {
    for (Map.Entry<String, String> command :
        Map.of("fisher", "summary.json", "snr", "snr.json").entrySet()) {
      assertThat(
              Cli.run(
                      command.getKey(),
                      home.resolve("run.yaml"),
                      "--json",
                      "--no-plots",
                      "--out",
                      out)
                  .succeeded()
                  .out())
          .isEqualTo(Files.readString(out.resolve(command.getValue())));
    }
    assertThat(
            (List<?>)
                Json.at(
                    Json.parse(
                        Cli.run("simulate", home.resolve("run.yaml"), "--json", "--out", out)
                            .succeeded()
                            .out()),
                    "files"))
        .anyMatch("data.csv"::equals);
  }

  /** Names of parameters, moves and levels are no fields. */
  @Test
  void theManualNamesEveryField() throws IOException {
    String manual =
        Files.readString(Path.of("docs/reference/outputs.md"))
            + Files.readString(Path.of("docs/reference/campaigns.md"));
    String run = home.resolve("run.yaml").toString();
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("run", run),
            List.of("snr", run, "--solve=omega_ref", "--grid=alpha=0:1:2"),
            List.of("calibrate", run, "--injections=2"),
            List.of("compare", base, run("second", "seed=3")))) {
      assertThat(
              Pattern.compile("\"([a-z]\\w*)\": ")
                  .matcher(
                      Cli.run(command, "--json", "--no-plots", "--out", out, "--force")
                          .succeeded()
                          .out())
                  .results()
                  .map(found -> found.group(1))
                  .distinct())
          .filteredOn(
              name ->
                  !name.matches(
                      "(log10_)?omega_ref|alpha|squared|combination_.|galactic.*|noise_.*|independence|local|stretch"))
          .filteredOn(name -> !Pattern.compile("[`.]" + name + "[`.]").matcher(manual).find())
          .isEmpty();
    }
  }
}

package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.io.text.Json;
import org.relicmc.support.InputException;
import org.relicmc.support.Workers;

class RunFileTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "periods: 100 | perods: 100 | :12: unknown key 'data.perods'; did you mean 'periods'?",
        "seed: 1 | seed: 1\\nhuble: 70 | :17: unknown key 'huble'; did you mean 'hubble'?",
        "seed: 1 | seed: 1\\nseed: 2 | :17: duplicate key 'seed', also on line 16",
        "seed: 1 | seed: [1 | not valid YAML",
        "periods: 100 | periods: 100\\n"
            + "  filter: tracking | :13: data.filter: this key has no effect with estimator:"
            + " segmented",
        "periods: 100 | periods: 1.5 | :12: data.periods: it must be a whole number",
        "LogUniform(1e-3, 1) | LogUniform(0, 1) | :3: prior.r: the minimum must be above 0",
        "LogUniform(1e-3, 1) | Uniform(-1, 1) | :3: prior.r: it cannot be negative",
        "Uniform(-2.2, -1.8) | Uniform(-1.8, -2.2) | :4: prior.beta: the minimum (-1.8) must be"
            + " below",
        "Uniform(-2.2, -1.8) | Gaussian(-2, -1) | sigma finite and above 0",
        "Uniform(-2.2, -1.8) | Cauchy(0, 1) | class 'Cauchy' is not supported",
        "beta: U | mass: U | no parameter 'mass'",
        "beta: U | omega: Constraint(0, 1)\\n  beta: U | no derived quantity 'omega'",
        "r: 0.1, | r: -0.1, | :6: injection.r: it must be finite and not negative",
        "1 yr | 1 fortnight | unknown unit 'fortnight'",
        "1 yr | 1 | narrower than one mode",
        "[1e-4, 0.05] | [0.05, 1e-4] | :13: data.band: the band is empty",
        "[1e-4, 0.05] | [1e-4, 1e3] | never extrapolated",
        "9.4e-5 | 1 | narrower than one segment",
        "{ess: 2000} | {walkers: 6} | too few walkers",
        "{ess: 2000} | {walkers: 99999} | from 1 to 4096",
        "{ess: 2000} | {ensembles: 2} | from 4 to 64",
        "{ess: 2000} | {moves: strech} | did you mean 'stretch'",
        "noise-free | simulate | did you mean 'simulated'",
        "{model: relic, transfer: published} | [relic, relic] | give this one a 'suffix'",
        "{model: relic, transfer: published} | power-law | 'signal.reference_frequency' is missing",
        "transfer: published | pivot: 0.05 | its own scalar_amplitude",
        "seed: 1 | hubble: 0.678 | and not h"
      })
  void namesTheFileTheLineAndTheCause(
      String from, String to, String message, @TempDir Path folder) {
    Path file = Runs.write(folder, "bad.yaml", Runs.BASE.replace(from, to.replace("\\n", "\n")));
    assertThatThrownBy(() -> Session.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(message);
  }

  @Test
  void anEmptyOverrideRemovesAListItem() {
    Session run =
        Session.read(
            Path.of("runs/lisa-compact-binaries.yaml"),
            "signal.2=",
            "prior.galactic_amplitude=",
            "injection.galactic_amplitude=");
    assertThat(run.experiment().model().names())
        .contains("omega_ref_cbc")
        .doesNotContain("galactic_amplitude");
  }

  @Test
  void refusesWhatIsMissingDependentOrPastALimit() {
    assertThatThrownBy(() -> Runs.file("prior.beta=", "injection.beta=").sampling(Workers.ONE))
        .hasMessageContaining("'beta' has neither a prior nor an injection");
    assertThatThrownBy(() -> Runs.file("injection.r=").sampling(Workers.ONE))
        .hasMessageContaining("needs a value for 'r'");
    assertThatThrownBy(() -> Runs.file(Runs.SINGLE, "data.channels=[A, michelson]"))
        .hasMessageContaining("not independent");
    assertThatThrownBy(
            () -> Runs.file(Runs.SINGLE, "data.detector={name: lisa, pair: one-triangle}"))
        .hasMessageContaining("no effect");
    assertThatThrownBy(() -> Runs.file("data.duration=1e6 yr", "data.periods=1e6"))
        .hasMessageContaining("segments times periods");
    assertThatThrownBy(() -> Runs.file("seed=" + "[".repeat(5000))).hasMessageContaining("Nesting");
    assertThatThrownBy(() -> Runs.file("prior.r=" + "(".repeat(5000)))
        .hasMessageContaining("nested deeper");
    String laughs =
        IntStream.range(1, 16)
            .mapToObj(i -> "&a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + ", *a" + (i - 1) + "]")
            .collect(Collectors.joining(", "));
    assertThatThrownBy(() -> Runs.file("seed=[&a0 x, " + laughs + "]"))
        .hasMessageContaining("with aliases expanded");
    assertThatThrownBy(() -> Runs.file("seed=&a [*a]")).isInstanceOf(InputException.class);
  }

  @Test
  void warnsOfWhatIsAllowedButDoubtful() {
    assertThat(Runs.file().warnings()).isEmpty();
    assertThat(Runs.file("injection.r=2").warnings())
        .containsExactly("the injection lies outside the prior of r");
    assertThat(Runs.file("data.periods=1000").warnings())
        .singleElement()
        .asString()
        .contains("fewer than ten");
    assertThat(Runs.file("data.detector.pair=one-triangle").warnings())
        .singleElement()
        .asString()
        .contains("independent noise");
    assertThat(Runs.file(Runs.INTEGRATED, "data.filter=tracking").warnings())
        .singleElement()
        .asString()
        .contains("not the sky");
    assertThat(Runs.file("prior.r=Gaussian(0.1, 0.1)").warnings())
        .singleElement()
        .asString()
        .contains("cut at 0");
    assertThat(Runs.file("data.detector.arm_length=2.6e11").warnings())
        .singleElement()
        .asString()
        .contains("impossibly sensitive");
  }

  @Test
  void jsonWithTabsIsTheSameRun(@TempDir Path folder) throws IOException {
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    Json.write(Runs.file().settings().values(), json);
    Path file =
        Runs.write(folder, "run.json", json.toString(StandardCharsets.UTF_8).replace("  ", "\t"));
    assertThat(Session.read(file).settings().identity())
        .isEqualTo(Runs.file().settings().identity());
  }

  @Provide
  Arbitrary<List<String>> changes() {
    Arbitrary<String> design =
        Arbitraries.of(
            Runs.SIMULATED,
            Runs.SINGLE,
            Runs.CROSS,
            Runs.INTEGRATED,
            "sampler.moves=[stretch, independence]",
            "prior.n_t=Constraint(-np.inf, 1)",
            "fisher.start.r=0.3");
    Arbitrary<String> size =
        Arbitraries.doubles().between(1e-12, 1e12).ofScale(20).map(r -> "injection.r=" + r);
    Arbitrary<String> label =
        Arbitraries.strings()
            .withChars("a$\\{}#:,' \"é()")
            .ofMaxLength(12)
            .map(
                text ->
                    "Uniform(-3, 1/3, latex_label='"
                        + text.replace("\\", "\\\\").replace("'", "\\'")
                        + "')");
    return Combinators.combine(design, size, label, Arbitraries.longs())
        .as(
            (a, b, c, seed) ->
                List.of(a, b, "prior.beta='" + c.replace("'", "''") + "'", "seed=" + seed));
  }

  @Property(tries = 150, seed = "1")
  void resolvedSettingsReadBackUnchanged(@ForAll("changes") List<String> changes) {
    Session first = Runs.file(changes.toArray(new String[0]));
    String text = SettingsText.of(first.settings().values());
    Session second = Session.parse(text);
    assertThat(SettingsText.of(second.settings().values())).isEqualTo(text);
    assertThat(second.experiment().truth().array()).isEqualTo(first.experiment().truth().array());
    assertThat(second.experiment().seed()).isEqualTo(first.experiment().seed());
    assertThat(second.experiment().model().parameters())
        .isEqualTo(first.experiment().model().parameters());
  }

  @Test
  void jsonEscapesAreReadInARunFile(@TempDir Path folder) {
    Path file =
        Runs.write(
            folder,
            "r.json",
            """
            {"signal": {"model": "power-law", "reference_frequency": "6\\/2 mHz"},
            \t"injection": {"omega_ref": 1e-12, "alpha": "2\\u002f3"}, "seed": 1,
             "data": {"estimator": "single", "source": "noise-free", "detector": "lisa", "duration": "1 yr",
                      "band": [1e-3, 2e-3], "segment_width": 1e-4}}
            """);
    assertThat(Session.read(file).experiment().truth().array()).startsWith(1e-12, 2.0 / 3);
  }
}

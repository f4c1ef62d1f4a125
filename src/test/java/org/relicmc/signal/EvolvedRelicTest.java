package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

class EvolvedRelicTest {
  private static final String PULSARS =
      "data={estimator: pulsar-array, source: noise-free, pulsars: 3, timing_noise: 100 ns,"
          + " cadence: 14 d, duration: 1e9, bins: 10}";
  private static final String SUDDEN = "transfer: evolved, reheating: sudden";

  private static Session relic(String keys, String values, String... more) {
    return Runs.file(
        Stream.concat(
                Stream.of(
                    "signal={model: relic, %s}".formatted(keys),
                    "prior=",
                    "injection={r: 0.01, alpha_t: 0, %s}".formatted(values)),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void itIsThePrimordialPowerTimesTheTransfer() {
    Experiment flat = relic("transfer: evolved", "n_t: 0", "hubble=70").experiment();
    assertClose(
        flat.signal().omega(flat.truth().array(), new double[] {1e-9, 10}),
        Vectors.map(
            new double[] {12.981e-7, 6.778e-7}, transfer -> 0.01 * 2.464e-9 * transfer / 0.49),
        1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "sudden, 'n_t: 0.9, reheating_temperature: 3'",
    "sudden, 'n_t: 0, reheating_temperature: 1e6, reheating_w: 1'",
    "sudden, 'n_t: 1.5, reheating_temperature: 200 MeV, reheating_w: -0.2'",
    "decay, 'n_t: 1.2, reheating_temperature: 1 TeV'"
  })
  void extraRadiationIsTheIntegralOfTheSameSpectrum(String reheating, String values) {
    Experiment experiment =
        relic("transfer: evolved, cutoff_frequency: 2 kHz, reheating: " + reheating, values)
            .experiment();
    double[] omega =
        experiment
            .signal()
            .omega(experiment.truth().array(), Vectors.logarithmic(1e-10, 2e3, 20_001));
    double trapezoid =
        (Vectors.sum(omega) - (omega[0] + omega[20_000]) / 2) * Math.log(2e13) / 20_000;
    Derived neff =
        experiment.signal().parts().get(0).derived(OptionalDouble.empty()).stream()
            .filter(one -> one.name().equals("delta_neff"))
            .findFirst()
            .orElseThrow();
    assertClose(
        neff.function().get().applyAsDouble(experiment.truth().array()),
        trapezoid * 0.678 * 0.678 / 5.6e-6,
        1e-3);
  }

  @Test
  void theStandardTransferWarnsOnlyWhereItIsOff() {
    assertThat(relic("", "n_t: 0", PULSARS).warnings())
        .anyMatch(warning -> warning.contains("too low by a factor of 1.92"));
    assertThat(relic("", "n_t: 0").warnings()).isEmpty();
    assertThat(relic("transfer: evolved", "n_t: 0", PULSARS).warnings())
        .noneMatch(warning -> warning.contains("transfer"));
  }

  /** P_t reaches 1 at 0.05 Hz for n_t = 0.655. */
  @Test
  void anInjectionOutsideThePhysicsWarns() {
    assertThat(relic(SUDDEN, "n_t: 0.64, reheating_temperature: 4.1 MeV").warnings()).isEmpty();
    assertThat(relic(SUDDEN, "n_t: 0.67, reheating_temperature: 1").warnings())
        .singleElement()
        .asString()
        .contains("outside linear theory");
    assertThat(relic(SUDDEN, "n_t: 0, reheating_temperature: 3.9 MeV").warnings())
        .singleElement()
        .asString()
        .contains("below 4 MeV");
  }

  /**
   * The data see nothing, so the share is the prior's: ln 4/ln 100 = 30%. Its error is 1 point, and
   * 4.5 of them give 1 false alarm in 100,000.
   */
  @Tag("slow")
  @Test
  void aPosteriorOutsideThePhysicsGivesItsFraction() {
    Posterior posterior =
        Runs.posterior(
            "signal={model: relic, " + SUDDEN + "}",
            "injection={r: 0.01, alpha_t: 0, n_t: 0, reheating_temperature: 0.01}",
            "prior={reheating_temperature: 'LogUniform(1 MeV, 100 MeV)'}");
    assertThat(posterior.validity().violations())
        .singleElement()
        .satisfies(
            violation -> {
              assertThat(violation.what()).contains("4 MeV");
              assertThat(violation.fraction()).isCloseTo(0.301, within(0.046));
            });
  }

  @Test
  void whatItCannotDescribeIsRefused() {
    Map.<String, Runnable>of(
            "needs 'transfer: evolved'",
                () -> relic("reheating: sudden", "n_t: 0, reheating_temperature: 1"),
            "above -1/3",
                () -> relic(SUDDEN, "n_t: 0, reheating_temperature: 1, reheating_w: -1/3"),
            "at most 1",
                () ->
                    relic(
                        SUDDEN,
                        "n_t: 0, reheating_temperature: 1",
                        "prior.reheating_w=Uniform(0, 1.1)"),
            "from 1e-10 Hz up",
                () -> relic("transfer: evolved", "n_t: 0", PULSARS, "data.duration=400 yr"),
            "lowest_frequency",
                () ->
                    relic(
                        "transfer: evolved, cutoff_frequency: 1, lowest_frequency: 1e-12",
                        "n_t: 0"))
        .forEach(
            (cause, read) ->
                assertThatThrownBy(read::run)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }
}

package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.formula.Formula;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/** Sums of components, and the binding of their parameters to the run's values. */
class SignalTest {
  private static final double[] HZ = {4};

  /** Ω = 3 √f and a foreground 5 f, which are 6 and 20 at 4 Hz. */
  private static final double[] VALUES = {3, 0.5, 5, 1};

  private static final SignalPart ROOT = SignalPart.of(new PowerLaw(1));
  private static final SignalPart FOREGROUND =
      new SignalPart("line", "b", new PowerLaw(1), true).bound(Binding.from(2, 2));
  private static final Signal BOTH = new Signal(List.of(ROOT, FOREGROUND), new Cosmology(70));

  /** A power law with omega_ref = x y², where the run's values are y, alpha and x. */
  private static final List<String> NAMES = List.of("y", "alpha", "x");

  private static Binding defining(String formula) {
    return Binding.of(
        List.of("omega_ref", "alpha"),
        NAMES,
        Map.of("omega_ref", Formula.parse(formula, List.of())));
  }

  private static final Signal DEFINED = BOTH.only(ROOT.bound(defining("x * y^2")));

  private static void assertOmega(Signal signal, double[] values, double expected) {
    assertClose(signal.omega(values, HZ)[0], expected, 1e-11);
  }

  @Test
  void theBackgroundIsSoughtUnlessThereIsOnlyForeground() {
    assertOmega(BOTH, VALUES, 26);
    assertOmega(BOTH.background(), VALUES, 6);
    assertOmega(BOTH.sought(), VALUES, 6);
    assertOmega(BOTH.foregrounds().sought(), VALUES, 20);
    assertThat(List.of(BOTH, BOTH.background(), BOTH.foregrounds()))
        .extracting(Signal::mixed)
        .containsExactly(true, false, false);
    double[] out = {1};
    BOTH.none().at(HZ).omega(VALUES, out);
    assertThat(out).containsExactly(0);
  }

  @Test
  void aParameterBelongsToTheComponentsThatReadIt() {
    assertOmega(BOTH.dependingOn(3).orElseThrow(), VALUES, 20);
    assertThat(BOTH.dependingOn(4)).isEmpty();
    assertThat(IntStream.range(0, 5).filter(BOTH.foregrounds()::dependsOn)).containsExactly(2, 3);
    assertThat(defining("x * y").inputs()).containsExactly(1, 0, 2);
  }

  @Test
  void aFrozenComponentIsScaledByOneMoreValue() {
    Signal scaled = BOTH.scaling(BOTH.background(), VALUES);
    double[] values = {99, 99, 5, 1, 10};
    assertOmega(scaled, values, 80);
    assertClose(Spectra.derivative(scaled, values, 4, HZ)[0], 6, 1e-11);
  }

  @Test
  void aDefinedParameterFollowsTheChainRule() {
    double[] values = {3, 0.5, 5};
    assertOmega(DEFINED, values, 90);
    assertClose(
        Vectors.of(3, i -> Spectra.derivative(DEFINED, values, i, HZ)[0]),
        new double[] {60, 90 * Math.log(4), 18},
        1e-11);
    assertThat(List.of(DEFINED, BOTH)).extracting(Signal::userDefined).containsExactly(true, false);
  }

  @Test
  void aDefinedValueOutsideItsDomainGivesNoOmegaAndIsNamed() {
    double[] values = {1, 0.5, -5};
    assertThat(DEFINED.omega(values, HZ)[0]).isNaN();
    assertThat(DEFINED.misdefined(values, NAMES).orElseThrow())
        .startsWith(
            "'define' gives omega_ref = -5, which must be finite and not negative, for alpha = 0.5")
        .contains("x = -5");
    assertThat(DEFINED.fault(values, NAMES, HZ)).isEqualTo(DEFINED.misdefined(values, NAMES));
    assertThat(DEFINED.fault(new double[] {1, 0.5, 5}, NAMES, HZ)).isEmpty();
  }

  @Test
  void theRangeOfADefinedValueComesFromCornersAndLeavesOutNaN() {
    Bounds box = new Bounds(new double[] {1, 0, 2}, new double[] {3, 1, 8});
    Bounds range = defining("x / y").arguments(box);
    assertClose(range.lower(), new double[] {2 / 3.0, 0}, 1e-14);
    assertClose(range.upper(), new double[] {8, 1}, 1e-14);
    Bounds partly = defining("sqrt(x - 4)").arguments(box);
    assertThat(partly.lower()[0]).isBetween(0.0, 0.2);
    assertClose(partly.upper()[0], 2, 1e-14);
  }

  @Test
  void theStrainPowerLawFollowsItsConventionUpToItsCutoff() {
    Cosmology cosmology = new Cosmology(100);
    StrainPowerLaw cut = new StrainPowerLaw(cosmology, 1e-6);
    double hz = 2 / Unit.YEAR_SECONDS;
    double[] omega = Spectra.signal(cut).omega(new double[] {-15, 5}, new double[] {hz, 2e-6});
    assertClose(omega[0], 2 * Math.pow(Math.PI * hz * 0.5e-15 / 3.240779e-18, 2) / 3, 1e-6);
    assertThat(omega[1]).isLessThan(1e-100);
    assertClose(
        cosmology.residualPowerPerOmega(hz) * omega[0],
        0.25e-30 / (12 * Math.PI * Math.PI * Math.pow(hz, 3)),
        1e-10);
    Bounds any = new Bounds(new double[2], new double[2]);
    assertThat(
            Stream.of(new Band(1e-9, 1e-3), new Band(1e-9, 1e-6), new Band(1e-6, 1))
                .map(band -> cut.sharpest(any, band).orElseThrow().logWidth()))
        .containsExactly(1e-3, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    StrainPowerLaw endless = new StrainPowerLaw(cosmology, Double.POSITIVE_INFINITY);
    assertThat(cut.caveats(new Band(1e-9, 1))).isEmpty();
    assertThat(endless.caveats(new Band(1e-9, 1e-7))).isEmpty();
    assertThat(endless.caveats(new Band(1e-9, 1)))
        .singleElement()
        .asString()
        .contains("goes on to 1 Hz");
  }

  @ParameterizedTest
  @CsvSource({
    "3.044, 'ln(1e10 A_s), so write 2.099e-9'",
    "2.1, '1e9 A_s, so write 2.1e-9'",
    "21, '1e10 A_s, so write 2.1e-9'"
  })
  void aScalarAmplitudeInAnotherConventionIsTranslated(double given, String advice) {
    assertThatThrownBy(() -> Runs.ofSignal("{model: relic, scalar_amplitude: " + given + "}", ""))
        .hasMessageContaining(advice);
  }
}

package org.relicmc.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;
import static org.relicmc.signal.Spectra.real;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.formula.Formula;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum.Feature;
import org.relicmc.signal.Spectrum.Role;

/** The widths and the roles of features whose formulas give them. In each, u = ln f. */
class FeatureFinderTest {
  private static final Band BAND = new Band(1, Math.E);

  private static SignalPart part(int size, ToDoubleBiFunction<double[], Double> ofLogHz) {
    Parameter[] parameters =
        IntStream.range(0, size).mapToObj(i -> real("p" + i)).toArray(Parameter[]::new);
    return SignalPart.of(Spectra.of((v, f) -> ofLogHz.applyAsDouble(v, Math.log(f)), parameters));
  }

  /** Takes the least and the greatest value of each parameter in turn. */
  private static Bounds bounds(double... ends) {
    return new Bounds(
        Vectors.of(ends.length / 2, i -> ends[2 * i]),
        Vectors.of(ends.length / 2, i -> ends[2 * i + 1]));
  }

  private static double gaussian(double u, double width) {
    return Math.exp(-u * u / (2 * width * width));
  }

  private static double width(DoubleUnaryOperator ofLogHz) {
    return part(0, (v, u) -> ofLogHz.applyAsDouble(u)).sharpest(bounds(), BAND).logWidth();
  }

  private static Feature only(SignalPart part, Bounds bounds) {
    List<Feature> features = part.movingFeatures(bounds, BAND);
    assertThat(features).hasSize(1);
    return features.get(0);
  }

  /** A sweep's steps over the position's range, at the least width. */
  private static double steps(Feature feature) {
    return feature.position().orElseThrow().logRatio() / feature.logWidth();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.004, 0.01, 0.02})
  void aPeakIsAsWideAsItsGaussian(double sigma) {
    assertThat(width(u -> gaussian(u - 0.5, sigma)) / sigma).isBetween(0.8, 1.3);
    assertThat(width(u -> 1 + 0.1 * gaussian(u - 0.5, sigma)) / sigma).isBetween(0.8, 1.6);
  }

  /** One is under three steps of the grid, and the other's wings reach the ends of the band. */
  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1})
  void aPeakThatTheGridBarelyHoldsIsMeasuredWithinAFactorOfThree(double sigma) {
    assertThat(width(u -> gaussian(u - 0.5, sigma)) / sigma).isBetween(1 / 3.0, 3.0);
    assertThat(width(u -> 1 + 0.1 * gaussian(u - 0.5, sigma)) / sigma).isBetween(1 / 3.0, 3.0);
  }

  @Test
  void aPeakOfOnePointIsHalfAStepWide() {
    assertClose(width(u -> Math.abs(u - 0.5001) < 2e-4 ? 2 : 1), 2e-4, 1e-3);
  }

  @Test
  void kinksAndStepsHaveTheirConventionalWidths() {
    assertThat(width(u -> Math.exp(3 * Math.abs(u - 0.5)))).isEqualTo(0.01);
    assertThat(width(u -> u < 0.5 ? 2 : 1)).isEqualTo(0.001);
    assertThat(width(u -> u < 0.5 ? 1e-12 : 0)).isEqualTo(0.001);
    assertThat(width(u -> 2 + Math.tanh((u - 0.5) / 0.05))).isBetween(0.03, 0.1);
    assertThat(width(u -> 1 + 0.3 * Math.sin(u / 0.01))).isBetween(0.004, 0.02);
  }

  @Test
  void whatIsSmoothOrNegligibleIsNoFeature() {
    assertThat(width(u -> Math.exp(3 * u - u * u))).isInfinite();
    assertThat(width(u -> Math.exp(-200 * u))).isInfinite();
    assertThat(width(u -> 1e-31 * gaussian(u - 0.5, 0.01))).isInfinite();
    assertThat(width(u -> 1 + 1e-4 * gaussian(u - 0.5, 0.01))).isInfinite();
    SignalPart slope = part(1, (v, u) -> Math.exp(v[0] * u));
    assertThat(slope.sharpest(bounds(-3, 3), BAND)).isEqualTo(Feature.NONE);
    assertThat(slope.movingFeatures(bounds(-3, 3), BAND)).isEmpty();
  }

  @Test
  void aFeatureMovesOnlyIfItChangesByMoreThanAFactor() {
    SignalPart step = part(2, (v, u) -> u < v[1] ? v[0] : 0);
    assertThat(step.sharpest(bounds(1, 2, 0.5, 0.5), BAND)).isEqualTo(new Feature(0.001, false));
    assertThat(step.sharpest(bounds(1, 2, 0.2, 0.8), BAND)).isEqualTo(new Feature(0.001, true));
    assertThat(step.sharpest(bounds(1, 2, 0.5, 0.5), new Band(2, 3))).isEqualTo(Feature.NONE);
    assertThat(step.sharpest(bounds(Double.NaN, 2, 0.5, 0.5), BAND)).isEqualTo(Feature.NONE);
  }

  /** The width is 0.002 only in one corner, and above 0.04 for every draw. */
  @Test
  void theSharpestDrawIsPushedToTheEnds() {
    SignalPart line =
        part(
            2,
            (v, u) ->
                gaussian(u - 0.5, 0.002 + 0.05 * (Math.pow(v[0], 0.1) + Math.pow(1 - v[1], 0.1))));
    assertThat(line.sharpest(bounds(0, 1, 0, 1), BAND).logWidth()).isBetween(0.0016, 0.0026);
  }

  @Test
  void aSpectrumIsScannedOnceForTheSameBounds() {
    int[] calls = {0};
    SignalPart part = part(1, (v, u) -> 1 + 0 * calls[0]++);
    part.sharpest(bounds(1, 1), BAND);
    assertThat(calls[0]).isEqualTo(2502);
    part.sharpest(bounds(1, 1), BAND);
    assertThat(calls[0]).isEqualTo(2502);
  }

  @Test
  void theRolesOfALineOnAPowerLawAreFound() {
    Feature line =
        only(
            part(
                5,
                (v, u) ->
                    v[0] * Math.exp(v[1] * u) + Math.pow(10, v[2]) * gaussian(u - v[3], v[4])),
            bounds(0.1, 1, -1, 1, -2, 2, -0.5, 1.5, 2e-3, 0.05));
    assertThat(line.logWidth()).isBetween(1e-3, 3e-3);
    assertThat(line.position().orElseThrow())
        .extracting(Role::index, Role::from, Role::to)
        .containsExactly(3, -0.5, 1.5);
    assertThat(steps(line)).isBetween(2 / 2e-3, 3 * 2 / 2e-3);
    Role width = line.width().orElseThrow();
    assertThat(width).extracting(Role::index, Role::from, Role::to).containsExactly(4, 2e-3, 0.05);
    assertThat(width.logRatio()).isCloseTo(Math.log(25), within(0.5));
    Role amplitude = line.amplitude().orElseThrow();
    assertThat(amplitude)
        .extracting(Role::index, Role::from, Role::to)
        .containsExactly(2, -2.0, 2.0);
    assertClose(amplitude.logRatio(), Math.log(1e4), 1e-6);
  }

  /** The overall factor raises the line too, but not the line alone. */
  @Test
  void parametersThatNarrowAndLowerALineRunBackwards() {
    Feature line =
        only(
            part(4, (v, u) -> v[0] * (1 + gaussian(u - v[2], 1 / v[3]) / (v[1] * v[1]))),
            bounds(1, 1e6, 0.5, 5, 0.1, 0.9, 30, 300));
    Role width = line.width().orElseThrow();
    assertThat(width).extracting(Role::index, Role::from, Role::to).containsExactly(3, 300.0, 30.0);
    assertThat(width.logRatio()).isCloseTo(Math.log(10), within(0.6));
    Role amplitude = line.amplitude().orElseThrow();
    assertThat(amplitude)
        .extracting(Role::index, Role::from, Role::to)
        .containsExactly(1, 5.0, 0.5);
    assertClose(amplitude.logRatio(), Math.log(100), 1e-6);
  }

  /** Above a width of about 1 the line is too broad to show in the band. */
  @Test
  void aWidthIsExtrapolatedToWhereItsLineNoLongerShows() {
    Feature line = only(part(2, (v, u) -> gaussian(u - v[0], v[1])), bounds(0.4, 0.6, 0.005, 50));
    assertClose(line.width().orElseThrow().logRatio(), Math.log(1e4), 0.1);
    assertThat(steps(line) / (0.2 / 0.005)).isBetween(1.0, 3.0);
  }

  @Test
  void aLinearDepthIsAStraightLineAndTwoLinesAreTwoFeatures() {
    Feature dip =
        only(part(2, (v, u) -> 1 - v[0] * gaussian(u - v[1], 0.01)), bounds(0, 0.9, 0, 1));
    assertThat(dip.amplitude()).contains(new Role(0, 0, 0.9, 1e-3));
    assertThat(dip.width()).isEmpty();
    Feature faint =
        only(
            part(2, (v, u) -> 1e-20 * (1 - v[0] * gaussian(u - v[1], 0.01))), bounds(0, 0.9, 0, 1));
    assertThat(faint).as("whatever the size of Ω").isEqualTo(dip);
    assertThat(steps(dip)).isBetween(100.0, 300.0);
    SignalPart two = part(2, (v, u) -> 1 + gaussian(u - v[0], 0.01) + gaussian(u - v[1], 0.01));
    assertThat(two.movingFeatures(bounds(0.1, 0.4, 0.6, 0.9), BAND))
        .allMatch(line -> line.amplitude().isEmpty())
        .extracting(line -> line.position().orElseThrow().index())
        .containsExactly(0, 1);
  }

  @Test
  void aBareBumpIsMeasuredAsTheBuiltInOneDeclaresItself() {
    Bounds bounds = bounds(1, 1, 0, 1, 1e-12, 1e-9, 0.5, 2, 0.005, 0.1);
    Feature declared =
        only(Spectra.signal(new PowerLaw(1), new LogNormalBump()).parts().get(1), bounds);
    assertThat(declared.logWidth()).isEqualTo(0.005);
    assertThat(declared.position()).contains(new Role(3, 1, 2, Math.log(2)));
    assertThat(declared.width()).contains(new Role(4, 0.005, 0.1, Math.log(0.1 / 0.005)));
    assertThat(declared.amplitude()).contains(new Role(2, 1e-12, 1e-9, Math.log(1e-9 / 1e-12)));
    Feature measured =
        only(Spectra.signal(new PowerLaw(1), new BareSpectrum()).parts().get(1), bounds);
    assertClose(measured.logWidth(), 0.005, 0.3);
    assertThat(measured.position().orElseThrow().index()).isEqualTo(3);
    assertThat(steps(measured) / (Math.log(4) / 0.005)).isBetween(1.0, 3.0);
    assertClose(measured.width().orElseThrow().logRatio(), Math.log(20), 0.15);
    assertClose(measured.amplitude().orElseThrow().logRatio(), Math.log(1e3), 1e-6);
  }

  @Test
  void aDefinedFrequencyIsMovedByWhatDefinesIt() {
    Binding binding =
        Binding.of(
            List.of("a", "f0", "w"),
            List.of("t", "a", "w"),
            Map.of("f0", Formula.parse("exp(t)", List.of())));
    SignalPart bump = SignalPart.of(new LogNormalBump()).bound(binding);
    Feature feature = only(bump, bounds(0, 1, 1, 10, 0.01, 0.01));
    assertThat(feature.logWidth()).isEqualTo(0.01);
    assertThat(feature.position().orElseThrow().index()).isZero();
    assertThat(feature.amplitude().orElseThrow().index()).isOne();
    assertThat(bump.movingFeatures(bounds(0.5, 0.5, 1, 10, 0.01, 0.01), BAND)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2, 32, 4", "32, 2, 16", "0, 8, 2", "8, 0, 6", "-1, 3, 0"})
  void aRoleRunsInTheLogarithmOfPositiveValues(double from, double to, double quarterWay) {
    Role role = new Role(1, from, to, 6);
    double[] values = role.set(new double[] {7, 7}, 0.25);
    assertThat(values).containsExactly(new double[] {7, quarterWay}, within(1e-14));
    assertClose(role.logGrowth(values), 1.5, 1e-14);
  }
}

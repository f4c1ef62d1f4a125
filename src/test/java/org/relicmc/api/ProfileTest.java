package org.relicmc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Closeness;
import org.relicmc.FreeSpectra;
import org.relicmc.Runs;
import org.relicmc.numerics.Vectors;

/**
 * Profiles against closed forms and exhaustive grids, which share no code with the product. The
 * posterior is sampled only as a guide, so no assertion here has a false-alarm rate.
 */
class ProfileTest {
  private static final double[] NONE = {};
  private static final double ROOT_95 = 1.959963984540054;
  private static final double[] HZ = Vectors.of(200, i -> 20 + 0.5 * i);
  private static final double SIGMA = 1e-8;

  @TempDir private Path work;

  /** A run on estimates of Ω with equal errors, at {@link #HZ}. */
  private Session session(
      DoubleUnaryOperator omega, String signal, String prior, String... overrides) {
    String rows =
        Arrays.stream(HZ)
            .mapToObj(f -> f + "," + omega.applyAsDouble(f) + "," + SIGMA + "\n")
            .collect(Collectors.joining());
    Path file = Runs.write(work, "data.csv", "frequency,c,sigma\n" + rows);
    return Session.parse(
        "signal: %s\nprior: {%s}\ndata: {estimator: cross-spectrum, source: '%s'}\nsampler: {ess: 400}"
            .formatted(signal, prior, file),
        overrides);
  }

  private static double sum(DoubleUnaryOperator term) {
    return Arrays.stream(HZ).map(term).sum();
  }

  /** Ω = σ (a + b f/50 Hz), which is linear in both parameters. */
  private Session line(String prior, String... overrides) {
    return session(
        f -> SIGMA * (2 + f / 50),
        "{model: formula, omega: '1e-8 * (a + b * f / 50)'}",
        prior,
        overrides);
  }

  private static final double AA = HZ.length;
  private static final double AB = sum(f -> f / 50);
  private static final double BB = sum(f -> f * f / 2500);

  private static double lineChi2(double a, double b) {
    return AA * (a - 2) * (a - 2) + 2 * AB * (a - 2) * (b - 1) + BB * (b - 1) * (b - 1);
  }

  @Test
  void aLinearModelHasTheMarginalParabolaWhateverThePriorsShape() {
    Profile profile =
        line("a: 'LogUniform(0.1, 10)', b: 'PowerLaw(3, 0.01, 5)'").profile("a", NONE, 1);
    double sigma = Math.sqrt(BB / (AA * BB - AB * AB));
    assertThat(profile.deltaChi2())
        .containsExactly(
            Vectors.map(profile.values(), a -> Math.pow((a - 2) / sigma, 2)), within(1e-3));
    assertThat(profile.intervals68().get(0))
        .containsExactly(new double[] {2 - sigma, 2 + sigma}, within(2e-3 * sigma));
    assertThat(profile.intervals95().get(0))
        .containsExactly(
            new double[] {2 - ROOT_95 * sigma, 2 + ROOT_95 * sigma}, within(2e-3 * sigma));
    double[] rise = profile.deltaChi2();
    assertThat(new double[] {rise[0], rise[rise.length - 1]})
        .as("its own range")
        .containsExactly(new double[] {10, 10}, within(1.0));
    assertThat(profile.warnings()).noneMatch(warning -> warning.contains("Wilks"));
  }

  @Test
  void aGaussianPriorIsAMeasurementEvenFarIntoItsTail() {
    double[] values = {0.5, 1.7, 2, 2.3, 4};
    Profile profile =
        line("a: 'Uniform(0.1, 10)', b: 'Gaussian(1.1, 0.05)'").profile("a", values, 1);
    DoubleUnaryOperator bestB = a -> (BB - AB * (a - 2) + 1.1 * 400) / (BB + 400);
    DoubleUnaryOperator chi2 =
        a -> lineChi2(a, bestB.applyAsDouble(a)) + 400 * Math.pow(bestB.applyAsDouble(a) - 1.1, 2);
    double least = Vectors.min(Vectors.map(Vectors.linear(1.5, 2.5, 10_001), chi2));
    assertThat(profile.deltaChi2())
        .containsExactly(Vectors.map(values, a -> chi2.applyAsDouble(a) - least), within(1e-3));
    assertThat(profile.points()[4][1])
        .isLessThan(1.1 - 10 * 0.05)
        .isCloseTo(bestB.applyAsDouble(4), within(1e-3));
  }

  @Test
  void theOthersStopAtABoundOrAConstraintAndItSaysSo() {
    double[] values = Vectors.linear(1.4, 2.6, 7);
    double[] expected =
        Vectors.map(values, a -> lineChi2(a, Math.min(1.05, 1 - AB / BB * (a - 2))));
    Map<String, Session> runs =
        Map.of(
            "b", line("a: 'Uniform(0.1, 10)', b: 'Uniform(0, 1.05)'"),
            "twice",
                line(
                    "a: 'Uniform(0.1, 10)', b: 'Uniform(0, 3)', twice: 'Constraint(-1, 2.1)'",
                    "define={twice: 2 * b}"));
    runs.forEach(
        (name, run) -> {
          Profile profile = run.profile("a", values, 1);
          assertThat(profile.deltaChi2()).containsExactly(expected, within(1e-3));
          assertThat(profile.warnings())
              .anyMatch(warning -> warning.contains("the fit lies on a bound of " + name + ","));
        });
  }

  @Test
  void zeroIsTheBestFitWithinThePriorWhichABoundMayHold() {
    Profile profile =
        line("a: 'Uniform(2.1, 10)', b: 1").profile("a", new double[] {2, 2.1, 2.2}, 1);
    assertThat(profile.deltaChi2())
        .containsExactly(new double[] {-0.01 * AA, 0, 0.03 * AA}, within(1e-6));
    assertThat(profile.intervals95().get(0))
        .containsExactly(
            new double[] {2.1, 2 + Math.sqrt(0.01 + ROOT_95 * ROOT_95 / AA)}, within(1e-4));
    assertThat(String.join("\n", profile.warnings()))
        .contains(
            "runs into the lower bound of the prior of a",
            "outside the prior of a the fit is better");
  }

  @Test
  void aValueThatAConstraintForbidsHasNoFit() {
    Profile profile =
        line(
                "a: 'Uniform(0.1, 10)', b: 'Uniform(0, 3)', twice: 'Constraint(0, 4.2)'",
                "define={twice: 2 * a}")
            .profile("a", new double[] {2, 2.2}, 1);
    assertThat(profile.deltaChi2()[1]).isInfinite();
    assertThat(profile.intervals95().get(0)[1]).isCloseTo(2.1, within(1e-3));
    assertThat(profile.warnings()).anyMatch(warning -> warning.contains("ends where a constraint"));
  }

  private static double bump(double f, double peak, double width) {
    return Math.exp(-Math.pow(Math.log(f / peak) / width, 2) / 2);
  }

  /** A tall narrow bump and a low wide one, of which the model can fit either. */
  private static double twoBumps(double f) {
    return SIGMA * (6 * bump(f, 30, 0.02) + 1.55 * bump(f, 90, 0.1));
  }

  @Test
  @Tag("slow")
  void eachValueHasItsHighestPeakAndNotItsNearest() {
    double[] widths = Vectors.logarithmic(0.01, 0.2, 9);
    Session run =
        session(
            ProfileTest::twoBumps,
            "log-normal",
            "omega_peak: 'Uniform(0, 1e-6)', peak_frequency: 'Uniform(22, 115)', peak_width:"
                + " 'LogUniform(0.01, 0.2)'");
    Profile profile = run.profile("peak_width", widths, 1);
    // With the amplitude at its best, χ² falls by (Σ C y)² / Σ y² for a shape y.
    DoubleUnaryOperator gain =
        width ->
            Vectors.max(
                Vectors.map(
                    Vectors.logarithmic(22, 115, 4000),
                    peak ->
                        Math.pow(sum(f -> twoBumps(f) / SIGMA * bump(f, peak, width)), 2)
                            / sum(f -> Math.pow(bump(f, peak, width), 2))));
    double best = Math.max(gain.applyAsDouble(0.02), gain.applyAsDouble(0.1));
    assertThat(profile.deltaChi2())
        .containsExactly(
            Vectors.map(widths, width -> best - gain.applyAsDouble(width)), within(0.01));
    assertThat(profile.points()[2][1]).isCloseTo(30, within(0.1));
    assertThat(profile.points()[7][1]).isCloseTo(90, within(2.0));
    assertThat(profile.intervals95()).hasSize(2);
    assertThat(run.profile("peak_width", widths, 3).deltaChi2())
        .as("on other threads")
        .isEqualTo(profile.deltaChi2());
  }

  /** Δχ² is 12 at the lower bound, but the steep prior puts most of the posterior there. */
  @Test
  void theRangeHoldsThePosteriorWhereTheProfileIsHigh() {
    Profile profile =
        session(
                f -> 0.25 * SIGMA,
                "{model: formula, omega: '1e-8 * a'}",
                "a: 'PowerLaw(-3, 1e-3, 1)'")
            .profile("a", NONE, 1);
    assertThat(profile.values()[0]).isLessThan(2e-3);
    assertThat(profile.deltaChi2()[0])
        .isCloseTo(AA * Math.pow(0.25 - profile.values()[0], 2), within(1e-4));
  }

  @Test
  void aMissingSignalMakesTheThresholdsUnsafe() {
    Profile profile =
        session(
                f -> 0.1 * SIGMA,
                "{model: power-law, reference_frequency: 50}",
                "omega_ref: 'Uniform(0, 1e-7)', alpha: 'Uniform(-2, 2)'")
            .profile("omega_ref", NONE, 1);
    assertThat(profile.values()[0]).isZero();
    assertThat(profile.deltaChi2()[0]).isCloseTo(0.01 * AA, within(1e-4));
    assertThat(profile.warnings())
        .anyMatch(
            warning ->
                warning.contains("hardly need the power-law signal (without it, Δχ² is 2.0)"));
  }

  @Test
  void aPhaseHasNoBound() {
    DoubleUnaryOperator data = f -> SIGMA * (2 + Math.cos(f / 3));
    Session run =
        session(
            data,
            "{model: formula, omega: '1e-8 * (2 + cos(f / t + phi))'}",
            "t: 'Uniform(2.8, 3.2)', phi: \"Uniform(0, 2 * np.pi, boundary='periodic')\"");
    double[] values = {2.85, 3, 3.15};
    DoubleUnaryOperator chi2 =
        t ->
            Vectors.min(
                Vectors.map(
                    Vectors.linear(0, 2 * Math.PI, 4001),
                    phi -> sum(f -> Math.pow(Math.cos(f / t + phi) - Math.cos(f / 3), 2))));
    assertThat(run.profile("t", values, 1).deltaChi2())
        .containsExactly(Vectors.map(values, chi2), within(2e-3));
  }

  @Test
  @Tag("slow")
  void aRoughFreeSpectrumHasItsHighestRipple() throws IOException {
    double[] smooth = FreeSpectra.gaussians();
    double[] noise = Closeness.normals(1, smooth.length / 4 + 2);
    double[] rough =
        Vectors.of(
            smooth.length,
            i ->
                smooth[i] == -36
                    ? -36
                    : smooth[i] + 0.03 * ((4 - i % 4) * noise[i / 4] + i % 4 * noise[i / 4 + 1]));
    Path folder = FreeSpectra.write(work.resolve("pta"), rough);
    Session run =
        Session.parse(
            "signal: strain-power-law\n"
                + "prior: {log10_A: 'Uniform(-16, -13)', gamma: 'Uniform(0, 7)'}\n"
                + "sampler: {ess: 400}\n"
                + "data: {estimator: free-spectrum, source: '%s', bins: 16}".formatted(folder));
    double[] gammas = Vectors.linear(2.4, 4, 5);
    Profile profile = run.profile("gamma", gammas, 1);
    double[] heights =
        Vectors.map(
            gammas,
            gamma ->
                Vectors.max(
                    run.logLikelihood(
                        Arrays.stream(Vectors.linear(-15.5, -13, 25_001))
                            .mapToObj(a -> new double[] {a, gamma})
                            .toArray(double[][]::new))));
    double best = run.logLikelihood(profile.bestFit());
    assertThat(best).isGreaterThan(Vectors.max(heights) - 0.01);
    assertThat(profile.deltaChi2())
        .containsExactly(Vectors.map(heights, height -> 2 * (best - height)), within(0.03));
  }

  @Test
  void badInputIsRefused() {
    Session run = line("a: 'Uniform(0.1, 10)', b: 1");
    assertThatThrownBy(() -> run.profile("b", NONE, 1)).hasMessageContaining("'b' is fixed");
    assertThatThrownBy(() -> run.profile("c", NONE, 1)).hasMessageContaining("no parameter 'c'");
    assertThatThrownBy(() -> run.profile("a", new double[] {2, 1}, 1))
        .hasMessageContaining("must ascend");
  }
}

package org.relicmc.data.cmb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.api.Session;
import org.relicmc.data.AngularPower;
import org.relicmc.input.Effort;
import org.relicmc.io.results.FunctionFiles;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

class BModesTest {
  private static final String RUN =
      """
      signal: {model: relic, transfer: evolved, pivot: 0.05, scalar_amplitude: 2.1e-9}
      prior: {r: 'Uniform(0, 2)', n_t: 'Uniform(-1, 1)', lensing_amplitude: 'Uniform(0, 2)'}
      injection: {r: 0.01, n_t: 0, alpha_t: 0}
      data: {estimator: cmb-bb, source: noise-free, noise: 2, beam: 30, sky_fraction: 0.7, multipoles: [2, 120]}
      """;
  private static final String LISA =
      "{estimator: single, source: noise-free, detector: lisa, channels: [A, E], duration: 4 yr,"
          + " band: [1 mHz, 10 mHz], segment_width: 0.1 mHz}";
  private static final String CMB =
      "{estimator: cmb-bb, source: noise-free, noise: 2, beam: 30, sky_fraction: 0.7, multipoles:"
          + " %s}";

  private static Session run(String... overrides) {
    return Session.parse(RUN, overrides);
  }

  private static AngularPower truePower(Session run) {
    Truth truth = run.experiment().truth();
    return run.observations().get(0).angularPower(truth.model(), truth.array()).orElseThrow();
  }

  private static Session bump(double width, double height) {
    return run(
        "signal={model: formula, tensor_power: a * exp(-(log(k / 0.006) / " + width + ")^2 / 2)}",
        "prior=",
        "injection={a: " + height + "}");
  }

  @Test
  void theSkyOfAComponentThatTheyDoNotSeeDrawsNoWarning() {
    String signal =
        "signal=[{model: formula, tensor_power: 2e-9 * r}, {model: galactic, cleaning_time: 1 yr,"
            + " sky: milky-way}]";
    assertThat(run(signal, "prior=", "injection={r: 0.01, galactic_amplitude: 1}").warnings())
        .isEmpty();
  }

  /** ℓ(ℓ + 1) C_ℓ/2π from CAMB 2.0.4's own integral over k, for r = 1. */
  @ParameterizedTest
  @CsvSource({
    "0, 0.01492, 0.003029, 0.06472, 0.0125, 0.006718",
    "0.5, 0.00133, 0.001011, 0.02812, 0.008693, 0.006174"
  })
  void powerLawsAndLensingAreThoseOfCamb(
      double tilt, double a, double b, double c, double d, double e) {
    AngularPower power =
        truePower(run("injection.r=1", "injection.n_t=" + tilt, "data.multipoles=[2, 500]"));
    int[] ell = {2, 10, 80, 200, 400};
    UnaryOperator<double[]> banded =
        all -> Vectors.of(5, i -> ell[i] * (ell[i] + 1) / (2 * Math.PI) * all[ell[i] - 2]);
    assertClose(banded.apply(power.tensors()), new double[] {a, b, c, d, e}, 0.002);
    assertClose(
        banded.apply(power.lensing()),
        new double[] {1.832e-6, 3.367e-5, 0.002056, 0.01411, 0.04402},
        0.002);
  }

  /** C_ℓ of CAMB's transfer functions, summed in steps of 1e-4 in ln k. */
  @ParameterizedTest
  @CsvSource({
    "0.5, 5.0628e-05, 4.4262e-05, 2.6475e-05, 2.0383e-05, 0.001",
    "0.05, 6.5034e-06, 6.071e-06, 4.1134e-06, 1.5398e-06, 0.005"
  })
  void resolvedBumpsAreThoseOfCamb(
      double width, double a, double b, double c, double d, double tolerance) {
    Session run = bump(width, 1e-9);
    assertClose(
        Vectors.select(truePower(run).tensors(), new int[] {8, 38, 68, 78}),
        new double[] {a, b, c, d},
        tolerance);
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void featureBetweenTheNodesKeepsItsAreaAndDrawsWarningIfTheDataSeeIt() {
    Session loud = bump(0.002, 1e-8);
    assertClose(Vectors.sum(truePower(loud).tensors()), 1.7733e-4, 0.01);
    assertThat(loud.warnings())
        .singleElement()
        .asString()
        .contains("too sharp for the CMB's kernel");
    assertThat(bump(0.002, 1e-12).warnings()).isEmpty();
  }

  @Test
  void powerAtTheEndOfTheKernelDrawsWarning() {
    assertThat(
            run(
                    "signal={model: formula, tensor_power: a * (k / 0.05)^6}",
                    "prior=",
                    "injection={a: 1e-10}")
                .warnings())
        .singleElement()
        .asString()
        .contains("an end of the CMB's kernel");
  }

  @Test
  void fisherMatrixAndSnrFollowFromCosmicVariance() {
    Session run = run();
    AngularPower power = truePower(run);
    double[] inverseVariance =
        Vectors.of(
            119,
            i -> {
              int ell = i + 2;
              double noise =
                  Math.pow(2 * Math.PI / 10_800, 2)
                      * Math.exp(ell * (ell + 1) * Math.pow(Math.toRadians(0.5) / 2.35482, 2));
              return 0.7
                  * (ell + 0.5)
                  / Math.pow(power.tensors()[i] + power.lensing()[i] + noise, 2);
            });
    double squared =
        Vectors.sum(Vectors.of(119, i -> inverseVariance[i] * Math.pow(power.tensors()[i], 2)));
    double shared =
        Vectors.sum(
            Vectors.of(119, i -> inverseVariance[i] * power.tensors()[i] * power.lensing()[i]));
    double[] point = {0.01, 0, 1};
    assertClose(run.snr(point), Math.sqrt(squared), 1e-5);
    assertClose(run.fisher(point)[0][0], squared / 1e-4, 1e-5);
    assertClose(run.fisher(point)[0][2], shared / 0.01, 1e-5);
    assertThat(run.warnings()).isEmpty();
    assertThat(run.experiment().assumptions()).anyMatch(text -> text.contains("optimistic"));
  }

  /**
   * A false alarm comes once in 1,000 seeds. The quadrupole has 3.5 modes, and is far from
   * Gaussian.
   */
  @Test
  void simulatedPowerFollowsChiSquared() {
    Experiment experiment = run("data.multipoles=[2, 3]", "data.source=simulated").experiment();
    double expected = truePower(run()).measured()[0];
    double[] draws =
        Vectors.of(
            1000,
            seed ->
                3.5
                    / expected
                    * experiment.with(new Seed(seed)).observe().get(0).table().column("c_ell")[0]);
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovTest(new ChiSquaredDistribution(3.5), draws))
        .isGreaterThan(1e-3);
  }

  @Test
  void onlyPrimordialComponentsAreSeenOrEvenComputed() {
    Session mixed =
        run(
            "signal=[{model: formula, omega: 1e-9 * log(f / 1e-9)}, {model: formula, tensor_power:"
                + " 1.05e-11}, {model: relic, pivot: 0.05, scalar_amplitude: 2.1e-9}]",
            "injection.r=0.005");
    assertClose(truePower(mixed).tensors(), truePower(run()).tensors(), 1e-6);
    assertThat(mixed.warnings()).isEmpty();
    assertThat(run("signal={model: formula, omega: a}", "prior=", "injection={a: 1e-9}").warnings())
        .singleElement()
        .asString()
        .contains("see no component");
    assertThatThrownBy(
            () ->
                run(
                    "signal={model: formula, tensor_power: a * (0.1 - k)}",
                    "prior=",
                    "injection={a: 1e-9}"))
        .hasMessageContaining("tensor_power is negative")
        .hasMessageContaining("k = 0.1");
  }

  @Test
  void informationAddsToThatOfAnInterferometer() {
    String[] common = {"prior.lensing_amplitude=", "injection.n_t=0.3"};
    double[] point = {0.01, 0.3};
    double[][] cmb = run(common).fisher(point);
    double[][] lisa = run(common[0], common[1], "data=" + LISA).fisher(point);
    Session both =
        run(common[0], common[1], "data=[" + CMB.formatted("[2, 120]") + ", " + LISA + "]");
    assertClose(both.fisher(point), Matrices.of(2, (a, b) -> cmb[a][b] + lisa[a][b]), 1e-9);
    assertThat(both.warnings()).isEmpty();
  }

  @Test
  void experimentsThatShareMultipolesDrawWarning() {
    String two = "data=[" + CMB.formatted("[2, 50]") + ", " + CMB + "]";
    assertThat(run(two.formatted("[30, 90]")).warnings())
        .singleElement()
        .asString()
        .contains("l = 30 to 50");
    Session apart = run(two.formatted("[51, 90], lensing_suffix: ground"));
    assertThat(apart.warnings()).isEmpty();
    assertThat(apart.experiment().model().names())
        .contains("lensing_amplitude", "lensing_amplitude_ground");
  }

  private static Session withNoise(Path folder, String text) {
    return run(
        "data.noise=", "data.beam=", "data.noise_file=" + Runs.write(folder, "noise.txt", text));
  }

  @Test
  void noiseFileIsInterpolatedByPowerLawsAndIsNotCalledOptimistic(@TempDir Path folder) {
    Session run = withNoise(folder, "# ell N_ell\n0 0\n2 4e-4\n200 4e-8\n");
    assertThat(truePower(run).noise()[18]).isCloseTo(4e-6, within(1e-15));
    assertThat(run.experiment().assumptions()).noneMatch(text -> text.contains("optimistic"));
    assertClose(
        truePower(withNoise(folder, "l,TT,D_ell [uK^2]\n2,0,3e-6\n200,0,1\n")).noise()[0],
        Math.PI * 1e-6,
        1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 1e-6;100 1e-6 | never extrapolated
          2 1e-6;50 0;200 1e-6 | above 0
          2 1e-6;2 1e-6;200 1e-6 | twice
          2 1 1e-6;200 1 1e-6 | expected the columns
          ell,N_ell [K^2];2,1e-18;200,1e-18 | uK^2
          """)
  void badNoiseFilesAreRefused(String rows, String cause, @TempDir Path folder) {
    assertThatThrownBy(() -> withNoise(folder, rows.replace(';', '\n') + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void bandPowersAreRefusedAsData(@TempDir Path folder) {
    assertThatThrownBy(
            () ->
                run(
                    "data.source="
                        + Runs.write(
                            folder, "bands.csv", "ell,c_ell\n2,1e-4\n30,1e-5\n120,1e-5\n")))
        .hasMessageContaining("no row for l = 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          data.multipoles=[2, 501] | from l = 2 to 500
          data.multipoles=[1, 100] | from l = 2 to 500
          data.multipoles=[90, 30] | above the lowest
          data.multipoles=[2.5, 30] | whole numbers
          data.sky_fraction=70 | at most 1
          data.beam=-1 | negative
          data.noise= | or else a 'noise_file'
          data.noise_file=noise.txt | leave this key out
          data.lensing_amplitude=0.5 | under 'injection' or 'prior'
          define={lensing_amplitude: r} | cannot set
          """)
  void badKeysAreRefused(String override, String cause) {
    assertThatThrownBy(() -> run(override))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  /**
   * A function of one parameter, from its value and the abscissae. It records the size of each
   * batch.
   */
  private static SpectrumFunction function(
      String parameter, List<Integer> calls, BiFunction<Double, double[], double[]> body) {
    return new SpectrumFunction() {
      @Override
      public List<String> parameters() {
        return List.of(parameter);
      }

      @Override
      public double[][] at(double[] abscissae, double[][] points) {
        calls.add(points.length);
        return Arrays.stream(points)
            .map(point -> body.apply(point[0], abscissae))
            .toArray(double[][]::new);
      }
    };
  }

  /** A flat P_t as a function, beside a function for Ω that the B modes must never call. */
  private static Session ofFunctions(double scalar, List<Integer> calls) {
    Map<String, SpectrumFunction> functions =
        Map.of(
            "flat", function("r", calls, (r, k) -> Vectors.filled(k.length, scalar * r)),
            "late",
                function(
                    "a",
                    calls,
                    (a, hz) -> {
                      throw new AssertionError("asked for Ω");
                    }));
    List<String> overrides =
        List.of(
            "signal=[{model: function, tensor_power: flat}, {model: function, omega: late}]",
            "prior={r: 'Uniform(0, 1)'}",
            "injection={r: 0.01, a: 1}");
    return Session.of(
        RunFile.parse(
            "run",
            RUN,
            new RunFile.Request(
                overrides, () -> 1, false, Effort.PLAIN, Catalogue.BUILT_IN.with(functions))));
  }

  @Test
  void folderTellsFunctionsApartThatOnlyTheCmbSees() {
    assertThat(FunctionFiles.digests(ofFunctions(2e-9, new ArrayList<>()).experiment()))
        .isNotEqualTo(FunctionFiles.digests(ofFunctions(3e-9, new ArrayList<>()).experiment()));
  }

  @Test
  void functionIsAskedForItsPowerAloneAndInBatches() {
    List<Integer> calls = new ArrayList<>();
    Session run = ofFunctions(2.1e-9, calls);
    run.observations();
    calls.clear();
    assertClose(
        run.logLikelihood(new double[][] {{0.01}, {0.02}, {0.03}}),
        run().logLikelihood(new double[][] {{0.01, 0, 1}, {0.02, 0, 1}, {0.03, 0, 1}}),
        1e-10);
    assertThat(calls).containsExactly(3);
  }

  /**
   * For power laws the reach is least where a flat P_t has the threshold's SNR, and the matter era
   * raises Ω.
   */
  @Test
  void plotOfOmegaHasTheReachAndTheSpectrumInOneConvention() {
    Session run = run("injection.r=1e-6");
    double[] values = run.experiment().truth().array();
    OmegaBand band =
        OmegaBand.of(
            run.experiment(),
            run.observations(),
            values,
            1,
            row -> values,
            OmegaBand.Request.usual());
    double[] reach = band.data().get(0).sensitivity().orElseThrow();
    double[] omega = band.injection().orElseThrow();
    assertClose(
        Vectors.max(Vectors.of(reach.length, i -> omega[i] / reach[i])),
        run.snr(new double[] {1e-6, 0, 1}) / 3.29,
        0.02);
    double hubbleOverK = 100 / 299_792.458 / (2 / 13_870.0);
    assertClose(
        omega[0] * band.littleHSquared(),
        2.1e-15 * 3 / 128 * Math.pow(0.143 * hubbleOverK, 2),
        0.002);
  }

  @Test
  void keysTakeUnits() {
    assertThat(truePower(run("data.beam=0.5 deg", "data.noise=2 uK-arcmin")).noise())
        .isEqualTo(truePower(run()).noise());
  }
}

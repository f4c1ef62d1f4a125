package org.relicmc.signal.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relicmc.signal.user.Functions.BUMP;
import static org.relicmc.signal.user.Functions.NAMES;
import static org.relicmc.signal.user.Functions.pointwise;
import static org.relicmc.signal.user.Functions.session;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.api.Fit;
import org.relicmc.api.Session;
import org.relicmc.inference.Samples;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.StepLadder;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

class FunctionSpectrumTest {
  private static final double[] TRUTH = {-11.5, 3e-3, 0.3};

  @ParameterizedTest
  @ValueSource(strings = {"omega", "h2_omega", "characteristic_strain", "tensor_power"})
  void eachQuantityGivesTheOmegaOfTheSameFormula(String key) {
    String[] rest = {"prior={a: 'Uniform(1, 3)'}", "injection=", "hubble=60"};
    Session function =
        session(
            pointwise(List.of("a"), (f, p) -> 1e-20 * p[0] / f),
            "signal={model: function, " + key + ": bump}",
            rest[0],
            rest[1],
            rest[2]);
    String written = key.equals("tensor_power") ? "1e-20 * a / k" : "1e-20 * a / f";
    Session formula =
        session(
            BUMP,
            "signal={model: formula, " + key + ": " + written + "}",
            rest[0],
            rest[1],
            rest[2]);
    double[] hz = {1e-3, 7e-3};
    for (int i = 0; i < hz.length; i++) {
      assertThat(function.omega(hz, new double[] {2})[i])
          .isPositive()
          .isCloseTo(formula.omega(hz, new double[] {2})[i], withinPercentage(1e-10));
    }
  }

  /** The rough function has an error that changes with every bit of its arguments. */
  @ParameterizedTest
  @CsvSource({"0.3, 0, 1e-8", "0.002, 0, 1e-7", "0.3, 1e-8, 1e-5", "0.3, 1e-5, 3e-3"})
  void theFisherMatrixIsThatOfExactDerivatives(double width, double roughness, double tolerance) {
    SpectrumFunction rough =
        pointwise(
            NAMES,
            (f, p) ->
                Functions.bump(f, p)
                    * (1
                        + roughness
                            * new SplittableRandom(Arrays.hashCode(p) + 31L * f.hashCode())
                                .nextDouble(-1, 1)));
    double[] point = {-11.5, 3e-3, width};
    String data =
        "data={estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr,"
            + " band: [2 mHz, 4 mHz], segment_width: 0.002 mHz}";
    double[][] found = session(rough, data).fisher(point);
    double[][] exact = session(BUMP, data, Functions.FORMULA).fisher(point);
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b < 3; b++) {
        assertThat(found[a][b])
            .isCloseTo(exact[a][b], within(tolerance * Math.sqrt(exact[a][a] * exact[b][b])));
      }
    }
  }

  private static double slope(DoubleUnaryOperator function, double at) {
    return slope(function, at, Double.NaN, Double.NaN);
  }

  @Test
  void aDerivativeStaysWithinThePrior() {
    DoubleUnaryOperator strict =
        x -> {
          assertThat(x).isBetween(1.0, 2.0);
          return Math.exp(x);
        };
    for (double x : new double[] {1, 1.001, 1.99, 2}) {
      assertThat(slope(strict, x, 1, 2)).isCloseTo(Math.exp(x), withinPercentage(1e-5));
    }
    assertThat(slope(Math::exp, 3, 1, 2)).isCloseTo(Math.exp(3), withinPercentage(1e-6));
  }

  private static double slope(DoubleUnaryOperator function, double at, double low, double high) {
    Spectrum.BatchEvaluator evaluator =
        (points, out) ->
            IntStream.range(0, points.size())
                .forEach(p -> out.get(p)[0] = function.applyAsDouble(points.get(p)[0]));
    double[] slope = new double[1];
    new StepLadder(
            evaluator,
            new double[] {at},
            0,
            new double[] {function.applyAsDouble(at)},
            new Bounds(new double[] {low}, new double[] {high}))
        .slope(slope);
    return slope[0];
  }

  @Test
  void aDerivativeHoldsAtAnEdgeBesideAStepAtARoundedZeroAndInSinglePrecision() {
    assertThat(slope(x -> x > 2 ? Double.NaN : Math.exp(x), 2))
        .isCloseTo(Math.exp(2), withinPercentage(1e-6));
    assertThat(slope(x -> x < 2 ? Double.NaN : Math.exp(x), 2))
        .isCloseTo(Math.exp(2), withinPercentage(1e-6));
    assertThat(slope(x -> x > 2.001 ? 0 : Math.exp(x), 2))
        .isCloseTo(Math.exp(2), withinPercentage(1e-6));
    assertThat(slope(Math::exp, 1e-17)).isCloseTo(1, within(1e-9));
    assertThat(slope(x -> (float) Math.exp(x / 100), 1))
        .isCloseTo(Math.exp(0.01) / 100, withinPercentage(0.1));
    assertThat(slope(x -> x, 0)).isCloseTo(1, within(1e-9));
    assertThat(slope(x -> 3, 1)).isZero();
    assertThat(slope(x -> x == 1 ? 1 : Double.NaN, 1)).isNaN();
  }

  @Test
  void aValueThatIsNoSpectrumIsNamedWithItsParameters() {
    assertThatThrownBy(() -> session(pointwise(NAMES, (f, p) -> f > 0.01 ? -2 : 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("omega is negative, -2, at f = 0.01", "centre = 0.003");
    Session partly =
        session(pointwise(NAMES, (f, p) -> p[2] > 0.9 ? Double.NaN : Functions.bump(f, p)));
    assertThat(partly.warnings())
        .singleElement()
        .asString()
        .contains("not finite (NaN)", "width = 0.9");
    assertThat(partly.logLikelihood(TRUTH)).isFinite();
    assertThat(partly.logLikelihood(new double[] {-11.5, 3e-3, 0.95})).isNaN();
  }

  @Test
  void aDefaultServesAParameterWithNoPriorOrInjection() {
    SpectrumFunction withDefault =
        new SpectrumFunction() {
          @Override
          public List<String> parameters() {
            return NAMES;
          }

          @Override
          public Map<String, Double> defaults() {
            return Map.of("width", 0.7, "centre", 1.0);
          }

          @Override
          public double[][] at(double[] hz, double[][] points) {
            return BUMP.at(hz, points);
          }
        };
    Session run = session(withDefault, "prior.width=", "injection.width=");
    assertThat(run.omega(new double[] {1e-3}, new double[] {-11, 2e-3}))
        .containsExactly(Functions.bump(1e-3, new double[] {-11, 2e-3, 0.7}));
  }

  @Test
  @Tag("slow")
  void aRunAsksForItsPointsInBatchesWhichChangeNoResult() {
    Functions.Counted counted = new Functions.Counted(BUMP);
    Samples batched = session(counted, "data.source=simulated").sample(1).samples();
    assertThat(counted.calls().sum()).isLessThan(counted.points().sum() / 12);
    Samples single = Functions.unbatched(BUMP, "data.source=simulated").sample(1).samples();
    assertThat(batched.values("centre")).isEqualTo(single.values("centre"));
    assertThat(batched.logEvidence()).isEqualTo(single.logEvidence());
  }

  @Test
  void aFitThatEndsOnABoundDoesNotCallTheFunctionBeyondIt() {
    SpectrumFunction strict =
        pointwise(
            NAMES,
            (f, p) -> {
              if (p[2] > 0.2501) {
                throw new IllegalArgumentException("width " + p[2]);
              }
              return Functions.bump(f, p);
            });
    Fit fit =
        session(
                strict,
                "truth." + Functions.FORMULA.replace("width", "wide"),
                "injection.width=",
                "injection.wide=0.3",
                "prior={width: 'Uniform(0.05, 0.25)'}")
            .fit();
    assertThat(fit.peaked()).isFalse();
    assertThat(fit.bestFit()).containsExactly(0.25);
  }

  @Test
  void aWrongShapeOrNameIsRefused() {
    assertThatThrownBy(() -> session(SpectrumFunction.of(NAMES, (hz, p) -> new double[2])))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the function 'bump' returned 2 values for");
    assertThatThrownBy(() -> session(BUMP, "signal.omega=bumb"))
        .hasMessageContainingAll("no function 'bumb'", "'bump'");
    assertThatThrownBy(() -> session(pointwise(List.of("a", "a"), (f, p) -> 1)))
        .hasMessageContaining("'a' twice");
    assertThatThrownBy(() -> session(pointwise(List.of("_a"), (f, p) -> 1)))
        .hasMessageContaining("a name is a letter");
    assertThatThrownBy(() -> Session.parse(Functions.RUN))
        .hasMessageContaining("a run file runs no code");
  }

  @Test
  void aParameterThatIsNamedAsAFrequencyTakesUnits() {
    Session run =
        session(
            pointwise(List.of("f_star", "f_nl"), (f, p) -> 1e-12 * p[0] * p[1]),
            "prior={f_nl: 'Uniform(0, 2)'}",
            "injection={f_star: 2 mHz}");
    assertThat(run.omega(new double[] {1}, new double[] {1})[0])
        .isCloseTo(2e-15, withinPercentage(1e-9));
    assertThat(run.experiment().model().parameters().get(1).unit()).isEqualTo(Unit.NONE);
  }
}

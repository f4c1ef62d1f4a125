package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.numerics.Vectors;

/** What every class of prior in the register must do. */
class PriorContractTest {

  /** Each class is built from each of these, by the names of its arguments. */
  private static final List<Map<String, Double>> ARGUMENTS =
      List.of(
          Map.of("minimum", 0.25, "maximum", 3.0, "mu", 1.0, "sigma", 0.7, "alpha", 2.0),
          Map.of(
              "minimum", 1e-13 / 3, "maximum", 1e-11, "mu", -2e-12, "sigma", 3e-12, "alpha", -2.5),
          Map.of("minimum", 9.0, "maximum", 12.0, "mu", 0.0, "sigma", 1.0, "alpha", -0.5),
          Map.of("minimum", 1.0, "maximum", 4.0, "mu", 13.0, "sigma", 1.0, "alpha", 0.0));

  private static double[] arguments(PriorClass type, Map<String, Double> values) {
    assertThat(values.keySet())
        .as("ARGUMENTS for the prior %s", type.name())
        .containsAll(type.arguments());
    return type.arguments().stream().mapToDouble(values::get).toArray();
  }

  static Stream<PriorClass> classes() {
    return PriorClass.ALL.stream();
  }

  static Stream<Prior> priors() {
    return classes()
        .flatMap(
            type ->
                ARGUMENTS.stream().map(values -> type.factory().apply(arguments(type, values))));
  }

  @ParameterizedTest
  @MethodSource("priors")
  void theDensityIsNormalisedAndTheQuantileInvertsIt(Prior prior) {
    double[] fractions = {1e-9, 1e-6, 1e-3, 0.01, 0.3, 0.5, 0.9, 0.99, 0.999, 1 - 1e-6, 1 - 1e-9};
    for (int k = 1; k < fractions.length; k++) {
      assertThat(
              Closeness.integral(
                  x -> Math.exp(prior.logDensity(x)),
                  prior.quantile(fractions[k - 1]),
                  prior.quantile(fractions[k]),
                  2000))
          .isCloseTo(fractions[k] - fractions[k - 1], within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("priors")
  void itsSupportIsItsBounds(Prior prior) {
    assertThat(prior.quantile(0)).isBetween(prior.minimum(), prior.quantile(1e-9));
    assertThat(prior.quantile(1)).isBetween(prior.quantile(1 - 1e-9), prior.maximum());
    for (double outside :
        new double[] {Math.nextDown(prior.minimum()), Math.nextUp(prior.maximum()), Double.NaN}) {
      assertThat(prior.logDensity(outside)).isEqualTo(Double.NEGATIVE_INFINITY);
    }
    for (double bound : new double[] {prior.minimum(), prior.maximum()}) {
      assertThat(Double.isFinite(prior.logDensity(bound))).isEqualTo(Double.isFinite(bound));
    }
  }

  @ParameterizedTest
  @MethodSource("priors")
  void itsTextReadsBackFromARunFile(Prior prior) {
    Prior read =
        Runs.experiment(
                "prior={beta: '" + prior.spelling().orElseThrow() + "'}", "data.band=[1e-3, 2e-3]")
            .space()
            .free()
            .get(0)
            .prior();
    for (double fraction : new double[] {0.1, 0.5, 0.8}) {
      assertThat(read.quantile(fraction)).isEqualTo(prior.quantile(fraction));
    }
    assertThat(read.spelling()).isEqualTo(prior.spelling());
  }

  @ParameterizedTest
  @MethodSource("priors")
  void itIsLogarithmicOnlyIfFlatInTheLogarithm(Prior prior) {
    double low = prior.quantile(0.2);
    double high = prior.quantile(0.7);
    double change = prior.logDensity(high) - prior.logDensity(low) + Math.log(high / low);
    assertThat(prior.logarithmic()).isEqualTo(Math.abs(change) < 1e-9);
  }

  @ParameterizedTest
  @MethodSource("priors")
  void itsPositivePartHasTheSameShape(Prior prior) {
    Prior positive = prior.positivePart();
    double low = positive.quantile(0.2);
    double high = positive.quantile(0.7);
    assertThat(positive.minimum()).isEqualTo(Math.max(0, prior.minimum()));
    assertThat(positive.maximum()).isEqualTo(prior.maximum());
    assertThat(positive.logDensity(high) - positive.logDensity(low))
        .isCloseTo(prior.logDensity(high) - prior.logDensity(low), within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("classes")
  void itRefusesNaN(PriorClass type) {
    for (int bad = 0; bad < type.arguments().size(); bad++) {
      double[] arguments = arguments(type, ARGUMENTS.get(0));
      arguments[bad] = Double.NaN;
      assertThatIllegalArgumentException().isThrownBy(() -> type.factory().apply(arguments));
    }
  }

  @ParameterizedTest
  @MethodSource("priors")
  void aGaussianFormIsTheShapeOfItsDensity(Prior prior) {
    double[] x = Vectors.map(new double[] {0.2, 0.5, 0.9}, prior::quantile);
    double[] rest =
        Vectors.map(
            x,
            v ->
                prior.logDensity(v)
                    - prior
                        .gaussian()
                        .map(
                            gaussian ->
                                Closeness.logNormal(
                                    v, gaussian.mu(), gaussian.sigma() * gaussian.sigma()))
                        .orElse(Double.NaN));
    assertThat(Math.abs(rest[0] - rest[1]) + Math.abs(rest[0] - rest[2]) < 1e-9)
        .isEqualTo(prior.spelling().orElseThrow().contains("Gaussian"));
  }
}

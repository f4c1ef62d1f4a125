package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.Vectors;

class CompressorTest {
  private static final double[] NEARBY = {1.6, -0.6, 0.8};
  private static final double ANY_SPACING = Double.POSITIVE_INFINITY;

  /** Σ weight × f(x, θ), which is itself ln L. */
  private record PlainSum(double[] abscissa, DoubleBinaryOperator function) implements SmoothSum {
    @Override
    public double[][] weights() {
      return new double[][] {Vectors.of(abscissa.length, i -> 1 + i % 3)};
    }

    @Override
    public double[][] scales(double[] reference) {
      return new double[][] {Vectors.filled(abscissa.length, 1)};
    }

    @Override
    public Terms terms(int[] rows, double[][] weights) {
      return new Terms() {
        private double parameter;

        @Override
        public void evaluate(double[] values) {
          parameter = values[0];
        }

        @Override
        public void accumulate(int from, int to, double[] sums) {
          for (int j = from; j < to; j++) {
            sums[0] += weights[0][j] * function.applyAsDouble(abscissa[rows[j]], parameter);
          }
        }
      };
    }

    @Override
    public double logLikelihood(double[] sums) {
      return sums[0];
    }

    double direct(double parameter) {
      return Vectors.sum(
          Vectors.of(
              abscissa.length, i -> (1 + i % 3) * function.applyAsDouble(abscissa[i], parameter)));
    }

    /** Exact at θ = 0, and close at θ = 1. */
    CompressedSum compressed(double tolerance, double spacing) {
      Compressor compressor = new Compressor(this);
      return compressor.compress(
          compressor.probe(new double[] {0}),
          List.of(compressor.probe(new double[] {1})),
          new double[] {tolerance},
          spacing);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 3", "4, 5", "6, 7", "9, 10"})
  void aPolynomialTakesTheFewestNodesThatAreExact(int degree, int nodes) {
    PlainSum sum =
        new PlainSum(Vectors.linear(1, 3, 500), (x, theta) -> theta * Math.pow(x - 1.7, degree));
    CompressedSum compressed = sum.compressed(1e-9, ANY_SPACING);
    assertThat(compressed.rows()).hasSize(nodes);
    assertClose(compressed.likelihood().at(new double[] {-3}), sum.direct(-3), 1e-11);
  }

  @Test
  void whatIsTheSameAtEveryProbeCostsNoNodes() {
    PlainSum sum =
        new PlainSum(Vectors.linear(1, 3, 500), (x, theta) -> Math.sin(1e4 * x * x) + theta * x);
    CompressedSum compressed = sum.compressed(1e-9, ANY_SPACING);
    assertThat(compressed.rows()).hasSize(3);
    assertClose(compressed.likelihood().at(new double[] {5}), sum.direct(5), 1e-12);
  }

  @Test
  void aJumpCostsRowsNearItAndNoAccuracy() {
    PlainSum sum =
        new PlainSum(Vectors.linear(1, 3, 4000), (x, theta) -> x > 2.3456 ? theta : theta * x);
    CompressedSum compressed = sum.compressed(1e-9, ANY_SPACING);
    assertThat(compressed.rows()).isSorted().doesNotHaveDuplicates().hasSizeBetween(12, 60);
    assertClose(compressed.likelihood().at(new double[] {2}), sum.direct(2), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 10, 11, 257})
  void noiseIsSummedRowByRow(int rows) {
    PlainSum sum =
        new PlainSum(
            Vectors.logarithmic(1, 1e3, rows), (x, theta) -> theta * Math.sin(1e4 * x * x));
    CompressedSum compressed = sum.compressed(1e-12, ANY_SPACING);
    assertThat(compressed.rows()).isEqualTo(IntStream.range(0, rows).toArray());
    assertClose(compressed.likelihood().at(new double[] {2}), sum.direct(2), 1e-12);
  }

  /**
   * A range of 2 at ten nodes a panel: the halving stops at the first width that is dense enough.
   */
  @ParameterizedTest
  @CsvSource({"0.7, 3", "0.45, 5", "0.3, 7", "0.21, 10", "0.11, 20", "0.051, 40"})
  void nodesLieNoFurtherApartThanAsked(double spacing, int nodes) {
    PlainSum sum = new PlainSum(Vectors.linear(1, 3, 2000), (x, theta) -> theta);
    assertThat(sum.compressed(1e-6, spacing).rows()).hasSize(nodes);
  }

  @Test
  void aProbeHoldsTheDirectLikelihood() {
    ToyModel model = ToyModel.of(333);
    GaussianTerm term = model.term(ToyModel.reduced(model.draws(4)), 1);
    Compressor.Probe probe = new Compressor(term.sum()).probe(NEARBY);
    assertClose(probe.logLikelihood(), term.evaluator().at(NEARBY), 1e-12);
    assertClose(term.sum().logLikelihood(probe.sums()), probe.logLikelihood(), 1e-15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-1, 1e-4, 1e-7})
  void aGaussianIsExactAtTheReferenceAndWithinToleranceAtAProbe(double tolerance) {
    ToyModel model = ToyModel.at(Vectors.of(1200, i -> i / 800.0 - (i < 500 ? 1 : 0.5)));
    GaussianTerm term = model.term(ToyModel.reduced(model.draws(4)), 1);
    Compressor compressor = new Compressor(term.sum());
    CompressedSum compressed =
        compressor.compress(
            compressor.probe(ToyModel.TRUTH),
            List.of(compressor.probe(NEARBY)),
            new double[] {tolerance},
            ANY_SPACING);
    int mostPanels = compressed.rows().length / 3;
    assertThat(compressed.rows().length).isLessThan(120);
    assertClose(
        compressed.likelihood().at(ToyModel.TRUTH), term.evaluator().at(ToyModel.TRUTH), 1e-12);
    assertThat(compressed.likelihood().at(NEARBY))
        .isCloseTo(term.evaluator().at(NEARBY), within(tolerance * mostPanels));
  }

  @Test
  void aLongSumIsProbedInAboutAThousandLeaves() {
    PlainSum sum = new PlainSum(Vectors.linear(1, 3, 50_000), (x, theta) -> theta);
    assertThat(new Compressor(sum).probe(new double[] {1}).leafSums()[0].length)
        .isBetween(1024, 2048);
  }
}

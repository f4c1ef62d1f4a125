package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.relicmc.numerics.Vectors;

class CompressionTest {
  private static final double[] NEAR = {1.51, -0.79, 0.71};
  private static final double[] FAR = {0.3, 3, 4};
  private static final double NO_LIFT = Double.NEGATIVE_INFINITY;

  /** A term that offers nothing but ln L. */
  private static final LikelihoodTerm BARE = () -> values -> -values[0] * values[0];

  private final ToyModel model = ToyModel.of(600);
  private final ToyModel second = ToyModel.at(Vectors.linear(0, 2, 300));
  private final List<LikelihoodTerm> terms =
      List.of(
          model.term(ToyModel.reduced(model.draws(9)), 1),
          BARE,
          second.term(GaussianData.expected(second, 9, ToyModel.TRUTH), 1));
  private final Compression compression = new Compression(terms, Double.POSITIVE_INFINITY);

  private double direct(double[] values) {
    return terms.stream().mapToDouble(term -> term.evaluator().at(values)).sum();
  }

  private static int nodes(List<CompressedSum> compressed) {
    return compressed.stream().mapToInt(sum -> sum.rows().length).sum();
  }

  /** Whether this call evaluated every row. */
  private boolean isDirect(LogLikelihood likelihood, double[] values) {
    long before = model.evaluated().get();
    likelihood.at(values);
    return model.evaluated().get() - before >= 600;
  }

  @Test
  void aBareTermOffersNoCapability() {
    assertThat(List.of(BARE.curvature(), BARE.compressible(), BARE.residuals()))
        .containsOnly(Optional.empty());
  }

  @Test
  void probesReturnTheDirectLikelihoodOfAllTerms() {
    assertClose(
        compression.probe(List.of(NEAR, FAR)), new double[] {direct(NEAR), direct(FAR)}, 1e-12);
  }

  @Test
  void withNoFiniteProbeNothingIsCompressed() {
    assertThat(compression.probe(List.of(new double[] {1, 1, -1}))[0]).isNaN();
    assertThat(nodes(compression.compress(0, 1))).isEqualTo(900);
  }

  @Test
  void itIsExactAtTheProbeNearestToTypicalAndCloseAtTheOthers() {
    compression.probe(List.of(FAR, NEAR, ToyModel.TRUTH));
    List<CompressedSum> compressed = compression.compress(direct(NEAR), 1);
    LogLikelihood fast = compression.likelihood(compressed, Double.POSITIVE_INFINITY, NO_LIFT);
    assertThat(nodes(compressed)).isLessThan(45);
    assertClose(fast.at(NEAR), direct(NEAR), 1e-12);
    assertThat(fast.at(ToyModel.TRUTH)).isCloseTo(direct(ToyModel.TRUTH), within(0.01));
    assertClose(fast.at(FAR) - direct(NEAR), direct(FAR) - direct(NEAR), 0.1);
  }

  @Test
  void strictnessDividesTheError() {
    compression.probe(List.of(NEAR, ToyModel.TRUTH));
    List<CompressedSum> strict = compression.compress(direct(NEAR), 1e6);
    assertThat(nodes(strict)).isGreaterThan(nodes(compression.compress(direct(NEAR), 1)));
    assertThat(compression.likelihood(strict, Double.POSITIVE_INFINITY, NO_LIFT).at(ToyModel.TRUTH))
        .isCloseTo(direct(ToyModel.TRUTH), within(1e-7));
  }

  @Test
  void aProbeFarBelowThePosteriorIsMatchedLoosely() {
    compression.probe(List.of(NEAR, FAR));
    double depth = direct(NEAR) - direct(FAR);
    List<CompressedSum> loose = compression.compress(direct(NEAR), 1e3);
    List<CompressedSum> tight = compression.compress(direct(FAR), 1e3);
    assertThat(depth).isGreaterThan(1000);
    assertThat(2 * nodes(loose)).isLessThan(nodes(tight));
  }

  @Test
  void aValueAboveTheCeilingIsRecomputedEveryTime() {
    compression.probe(List.of(NEAR, FAR));
    LogLikelihood likelihood =
        compression.likelihood(
            compression.compress(direct(NEAR), 1), (direct(NEAR) + direct(FAR)) / 2, NO_LIFT);
    assertClose(likelihood.at(ToyModel.TRUTH), direct(ToyModel.TRUTH), 1e-14);
    assertThat(isDirect(likelihood, NEAR)).isTrue();
    assertThat(isDirect(likelihood, FAR)).isFalse();
    assertThat(isDirect(likelihood, new double[] {1, 1, Double.NaN})).isTrue();
    assertThat(isDirect(likelihood, FAR)).isFalse();
  }

  @Test
  void headroomLiftsTheCeiling() {
    compression.probe(List.of(NEAR));
    LogLikelihood likelihood =
        compression.likelihood(compression.compress(direct(NEAR), 1), direct(NEAR) - 1, 5);
    assertThat(isDirect(likelihood, NEAR)).isTrue();
    assertThat(isDirect(likelihood, NEAR)).isFalse();
  }
}

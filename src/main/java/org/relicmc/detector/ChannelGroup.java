package org.relicmc.detector;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.SphereDensity;

/** Channels that are measured together, with the covariance C_ab = ⟨d_a d_b*⟩ = N_ab + R_ab S_h. */
public interface ChannelGroup {
  /** The channels' names in a table, which all differ. */
  List<String> names();

  /** How the noises and the waves reach the channels at frequencies in Hz. */
  Couplings at(double[] hz);

  /** The response to an isotropic sky of the outputs that {@link Couplings#ofWaves} combines. */
  Hermitian response(double[] hz);

  /** The response to another sky in each period; empty if its path through the sky is not known. */
  default Optional<IntFunction<Hermitian>> response(
      double[] hz, SphereDensity sky, List<Period> periods) {
    return Optional.empty();
  }

  /**
   * Linear maps into the channels, one at each frequency.
   *
   * @param ofNoises for each of the {@link Channel#noiseParts}, the map M from independent noises
   *     of unit power. That part of N is M M†
   * @param ofWaves the map from the outputs of which the response is known
   */
  record Couplings(List<ComplexMatrices> ofNoises, ComplexMatrices ofWaves) {
    /**
     * The maps into combinations of the channels. A combination in which most noise cancels loses
     * half as many digits here as it would in N.
     */
    public Couplings into(ComplexMatrices combinations) {
      return new Couplings(
          ofNoises.stream().map(combinations::times).toList(), combinations.times(ofWaves));
    }

    /** The parts of N at their nominal levels, in 1/Hz. */
    public List<Hermitian> noiseParts() {
      return ofNoises.stream().map(ComplexMatrices::gram).toList();
    }

    /** N at its nominal levels, in 1/Hz. */
    public Hermitian noise() {
      return ofNoises.stream()
          .map(ComplexMatrices::gram)
          .reduce((a, b) -> a.plus(1, b))
          .orElseThrow();
    }
  }
}

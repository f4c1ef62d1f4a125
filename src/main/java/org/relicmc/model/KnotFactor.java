package org.relicmc.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Knots;
import org.relicmc.signal.Spectrum;

/**
 * The exponential of a curve through knots, whose parameters are its logarithm at each knot.
 *
 * @param noise the short name of the noise that it multiplies, as in {@code ln_pos_1}
 */
public record KnotFactor(String noise, Knots knots) implements Spectrum {
  @Override
  public List<Parameter> parameters() {
    return IntStream.rangeClosed(1, knots.size()).mapToObj(this::parameter).toList();
  }

  private Parameter parameter(int knot) {
    String label = "\\ln F_{\\mathrm{" + noise + "}," + knot + "}";
    return new Parameter("ln_" + noise + "_" + knot, label, Parameter.Domain.REAL).withFallback(0);
  }

  @Override
  public List<Double> referencesHz() {
    return knots.hz();
  }

  @Override
  public boolean userDefined() {
    return false;
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(new Feature(knots.finestLogStep(), false));
  }

  @Override
  public Optional<String> refusal(Band band) {
    return knots.outside(band);
  }

  @Override
  public Evaluator at(double[] hz) {
    List<double[]> basis = knots.basis(hz);
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        ArrayMath.combine(values, basis, out);
        ArrayMath.exp(out);
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] factor, double[] out) {
        double[] weight = basis.get(index);
        for (int i = 0; i < out.length; i++) {
          out[i] = factor[i] * weight[i];
        }
      }
    };
  }
}

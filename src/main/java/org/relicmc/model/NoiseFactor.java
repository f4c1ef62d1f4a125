package org.relicmc.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.detector.NoiseModel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Knots;
import org.relicmc.signal.Binding;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Numbers;

/**
 * A positive function of frequency that multiplies the power of one noise.
 *
 * @param source the position of that noise among the {@link NoiseModel#sources}
 * @param curve the function, which is evaluated as a component's Ω is, under the name of its key
 * @param breaksHz where it has a kink
 */
public record NoiseFactor(int source, SignalPart curve, double[] breaksHz) {
  /** A factor through knots, whose parameters are consecutive values from an index on. */
  public static NoiseFactor through(Knots knots, int source, int firstIndex) {
    SignalPart curve = new SignalPart("factor", "", new KnotFactor("noise", knots), false);
    return new NoiseFactor(
        source, curve.bound(Binding.from(firstIndex, knots.size())), knots.breaksHz());
  }

  /** The indices, among all the model's parameters, of those that it reads. */
  public int[] inputs() {
    return curve.binding().inputs();
  }

  /** This factor, but 1 where it is not positive, as a formula may not be outside the band. */
  public NoiseFactor orOne() {
    Spectrum mended =
        new Spectrum() {
          @Override
          public List<Parameter> parameters() {
            return curve.spectrum().parameters();
          }

          @Override
          public Evaluator at(double[] hz) {
            Evaluator written = curve.spectrum().at(hz);
            return (values, out) -> {
              written.omega(values, out);
              Arrays.setAll(out, i -> usable(out[i]) ? out[i] : 1);
            };
          }
        };
    return new NoiseFactor(source, curve.with(mended), breaksHz);
  }

  private static boolean usable(double factor) {
    return factor > 0 && factor < Spectrum.GREATEST_OMEGA;
  }

  /** Says at which of these frequencies it is not positive and finite, if it is not at some. */
  Optional<String> fault(double[] values, double[] hz) {
    double[] arguments = curve.binding().arguments(values);
    double[] factor = new double[hz.length];
    curve.spectrum().at(hz).omega(arguments, factor);
    return curve
        .binding()
        .misdefined(curve.parameters(), values)
        .or(
            () ->
                IntStream.range(0, hz.length)
                    .filter(i -> !usable(factor[i]))
                    .mapToObj(
                        i ->
                            curve
                                .spectrum()
                                .fault(arguments, new double[] {hz[i]})
                                .orElse(
                                    "%s is %s at f = %s Hz"
                                        .formatted(
                                            curve.model(),
                                            factor[i] > 0 ? "far too large" : "0",
                                            Numbers.brief(hz[i]))))
                    .map(cause -> "a noise factor must be positive and finite, but " + cause)
                    .findFirst());
  }
}

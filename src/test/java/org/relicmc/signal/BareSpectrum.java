package org.relicmc.signal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;

/**
 * The bump of the log-normal model, with the same parameters, written with only the methods that a
 * spectrum must have.
 */
public final class BareSpectrum implements Spectrum {
  /** The built-in models, and this one under the name "bare". */
  public static Map<String, BiFunction<Options, Context, Spectrum>> models() {
    Map<String, BiFunction<Options, Context, Spectrum>> models = new TreeMap<>(SignalModels.MODELS);
    models.put("bare", (options, context) -> new BareSpectrum());
    return models;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("omega_peak", "\\Omega_p", Parameter.Domain.AMPLITUDE),
        Parameter.frequency("peak_frequency", "f_p"),
        new Parameter("peak_width", "\\sigma_p", Parameter.Domain.POSITIVE));
  }

  @Override
  public Evaluator at(double[] hz) {
    return (values, out) -> {
      for (int i = 0; i < hz.length; i++) {
        double z = Math.log(hz[i] / values[1]) / values[2];
        out[i] = values[0] * Math.exp(-z * z / 2);
      }
    };
  }
}

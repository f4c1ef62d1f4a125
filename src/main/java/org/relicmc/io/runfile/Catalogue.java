package org.relicmc.io.runfile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataKinds;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.Options;
import org.relicmc.signal.SignalModels;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.user.FunctionSpectrum;
import org.relicmc.signal.user.SpectrumFunction;

/** The kinds of data, signal models and priors that a run file can name. */
public record Catalogue(
    List<DataKind> data,
    Map<String, BiFunction<Options, Spectrum.Context, Spectrum>> signals,
    List<PriorClass> priors) {
  public static final Catalogue BUILT_IN =
      new Catalogue(DataKinds.ALL, SignalModels.MODELS, PriorClass.ALL).with(Map.of());

  /**
   * This catalogue with the functions that {@code model: function} can name, in place of any
   * others.
   */
  public Catalogue with(Map<String, SpectrumFunction> functions) {
    Map<String, SpectrumFunction> named = Map.copyOf(functions);
    Map<String, BiFunction<Options, Spectrum.Context, Spectrum>> models = new HashMap<>(signals);
    models.put("function", (options, context) -> FunctionSpectrum.from(options, context, named));
    return new Catalogue(data, models, priors);
  }
}

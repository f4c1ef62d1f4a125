package org.relicmc.io.runfile;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataKinds;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.Options;
import org.relicmc.signal.SignalModels;
import org.relicmc.signal.Spectrum;

/** The kinds of data, signal models and priors that a run file can name. */
public record Catalogue(
    List<DataKind> data,
    Map<String, BiFunction<Options, Spectrum.Context, Spectrum>> signals,
    List<PriorClass> priors) {
  public static final Catalogue BUILT_IN =
      new Catalogue(DataKinds.ALL, SignalModels.MODELS, PriorClass.ALL);
}

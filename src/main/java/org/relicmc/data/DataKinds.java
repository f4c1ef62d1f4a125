package org.relicmc.data;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.relicmc.data.autopower.AutoPowerKeys;
import org.relicmc.data.crossspectrum.CrossSpectrumKeys;
import org.relicmc.data.freespectrum.FreeSpectrumKeys;
import org.relicmc.data.integrated.IntegratedKeys;
import org.relicmc.data.pulsararray.PulsarArrayKeys;
import org.relicmc.data.segmented.SegmentedKeys;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;

/** The register of kinds of data. */
public final class DataKinds {
  public static final List<DataKind> ALL =
      List.of(
          SegmentedKeys.KIND,
          IntegratedKeys.KIND,
          CrossSpectrumKeys.KIND,
          AutoPowerKeys.KIND,
          FreeSpectrumKeys.KIND,
          PulsarArrayKeys.KIND);

  /** Every key that some kind takes. */
  public static final Set<String> KEYS =
      ALL.stream().flatMap(kind -> kind.keys().stream()).collect(Collectors.toSet());

  private DataKinds() {}

  /** Starts to read a data set, adding any parameters of its own to the list. */
  public static DataKind.Unfinished read(Options options, List<Parameter> parameters) {
    List<String> names = ALL.stream().map(DataKind::name).toList();
    DataKind kind = ALL.get(names.indexOf(options.choice("estimator", names, null)));
    DataKeys keys = new DataKeys(options, kind, parameters);
    DataKind.Unfinished set = kind.reader().apply(keys);
    return setting -> keys.withCaveats(set.finish(setting), setting.signal());
  }
}

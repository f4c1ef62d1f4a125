package org.relicmc.data;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.relicmc.data.autopower.AutoPowerKeys;
import org.relicmc.data.cmb.BModeKeys;
import org.relicmc.data.covariance.CovarianceKeys;
import org.relicmc.data.crossspectrum.CrossSpectrumKeys;
import org.relicmc.data.freespectrum.FreeSpectrumKeys;
import org.relicmc.data.integrated.IntegratedKeys;
import org.relicmc.data.measurement.MeasurementKeys;
import org.relicmc.data.pulsararray.PulsarArrayKeys;
import org.relicmc.data.segmented.SegmentedKeys;

/** The register of kinds of data. */
public final class DataKinds {
  public static final List<DataKind> ALL =
      List.of(
          SegmentedKeys.KIND,
          IntegratedKeys.KIND,
          CrossSpectrumKeys.KIND,
          AutoPowerKeys.KIND,
          CovarianceKeys.KIND,
          FreeSpectrumKeys.KIND,
          PulsarArrayKeys.KIND,
          BModeKeys.KIND,
          MeasurementKeys.KIND);

  /** Every key that only some kinds take. */
  public static final Set<String> KEYS =
      ALL.stream()
          .flatMap(kind -> kind.keys().stream())
          .filter(key -> !key.equals(DataKind.SOURCE))
          .collect(Collectors.toSet());

  private DataKinds() {}
}

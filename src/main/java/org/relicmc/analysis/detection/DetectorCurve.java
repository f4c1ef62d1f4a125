package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;

/**
 * A detector's sensitivity, to draw beside a run's.
 *
 * @param pieces h²Ω against the frequency, one curve for each data set
 */
public record DetectorCurve(String label, List<Curve> pieces) {
  private static final int POINTS = 200;

  /**
   * The power-law-integrated curves of a run's data sets at an SNR, with any known foregrounds as
   * noise.
   */
  public static DetectorCurve of(String label, Experiment experiment, double threshold) {
    List<Curve> pieces = new ArrayList<>();
    for (int d :
        experiment.where(set -> set.measurement().snr().isPresent() && set.band().isPresent())) {
      Sensitivity curves =
          Sensitivity.of(experiment, experiment.dataSets().get(d), POINTS, threshold);
      double[] hz = curves.hz();
      double[] level = curves.backgroundLevel().orElse(curves.powerLawLevel());
      Cosmology cosmology = curves.cosmology();
      pieces.add(
          new Curve(
              label,
              hz,
              Vectors.of(
                  hz.length,
                  i ->
                      cosmology.littleHSquared()
                          * level[i]
                          / cosmology.strainPowerPerOmega(hz[i]))));
    }
    return new DetectorCurve(label, pieces);
  }
}

package org.relicmc.analysis.detection;

import org.relicmc.analysis.Experiment;
import org.relicmc.data.SnrModel;
import org.relicmc.data.Survey;

/**
 * How long a signal must be observed to reach the threshold.
 *
 * @param factor by what every duration must be multiplied; NaN when SNR² is not proportional to it
 * @param seconds that duration; NaN when the data sets have no common one
 */
public record TimeToDetect(double factor, double seconds) {
  static TimeToDetect of(Experiment experiment, double snr, double threshold) {
    double factor =
        experiment.dataSets().stream()
                .allMatch(
                    set -> set.measurement().snr().filter(SnrModel::gathersSteadily).isPresent())
            ? Math.pow(threshold / snr, 2)
            : Double.NaN;
    double[] durations =
        experiment.dataSets().stream()
            .mapToDouble(set -> set.survey().map(Survey::durationSeconds).orElse(Double.NaN))
            .distinct()
            .toArray();
    return new TimeToDetect(factor, durations.length == 1 ? factor * durations[0] : Double.NaN);
  }
}

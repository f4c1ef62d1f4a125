package org.relicmc.analysis.detection;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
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
    List<DataSet> sets = experiment.ofSky().dataSets();
    boolean steady =
        sets.stream()
            .allMatch(set -> set.measurement().snr().filter(SnrModel::gathersSteadily).isPresent());
    double factor = steady ? Math.pow(threshold / snr, 2) : Double.NaN;
    ToDoubleFunction<DataSet> duration =
        set -> set.survey().map(Survey::durationSeconds).orElse(Double.NaN);
    double[] durations = sets.stream().mapToDouble(duration).distinct().toArray();
    return new TimeToDetect(factor, durations.length == 1 ? factor * durations[0] : Double.NaN);
  }
}

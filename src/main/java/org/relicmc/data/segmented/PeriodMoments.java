package org.relicmc.data.segmented;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** Gathers each segment's moments of Z row by row (Welford), keeping one bit for each row. */
final class PeriodMoments {
  private final TableRows table;
  private final int periods;
  private final Map<Double, Integer> labels = new HashMap<>();
  private final BitSet seen = new BitSet();
  private final List<Running> segments = new ArrayList<>();

  private static final class Running {
    private int count;
    private double mean;
    private double squares;
    private double line;
  }

  PeriodMoments(TableRows table, int periods) {
    this.table = table;
    this.periods = periods;
  }

  /** Adds the table's current row, which is of the segment with this index. */
  void add(int index, double hz, double label, double z) {
    int period = labels.computeIfAbsent(label + 0.0, unused -> labels.size());
    if (period >= periods) {
      String cause = "period %s is one more than the run's %s periods";
      throw table.error(cause.formatted(Numbers.exact(label), periods));
    } else if (index >= Math.min(Limits.FREQUENCIES, Limits.SEGMENTS_TIMES_PERIODS / periods)) {
      throw table.error("more segments than the limit for " + periods + " period(s)");
    } else if (seen.get(index * periods + period)) {
      String cause = "period %s has the frequency %s Hz twice";
      throw table.error(cause.formatted(Numbers.exact(label), Numbers.exact(hz)));
    }
    seen.set(index * periods + period);
    Running running = segment(index);
    double step = (Double.isFinite(z) ? z : Double.NaN) - running.mean;
    running.mean += step / ++running.count;
    running.squares += step * (z - running.mean);
    running.line = (double) table.line();
  }

  private Running segment(int index) {
    while (segments.size() <= index) {
      segments.add(new Running());
    }
    return segments.get(index);
  }

  /** The columns that locate each segment, followed by its mean and its variance. */
  FrequencyRows rows(DataFile file, List<double[]> leading) {
    int n = leading.get(0).length;
    for (int i = 0; i < n; i++) {
      if (segment(i).count != periods) {
        throw table.error(
            "the file ends with %s of the run's %s periods at %s Hz"
                .formatted(segment(i).count, periods, Numbers.brief(leading.get(0)[i])));
      }
    }
    List<double[]> columns = new ArrayList<>(leading);
    columns.add(Vectors.of(n, i -> segment(i).mean));
    columns.add(Vectors.of(n, i -> segment(i).squares / periods));
    return FrequencyRows.sorted(file, columns, Vectors.of(n, i -> segment(i).line));
  }
}

package org.relicmc.data.covariance;

import java.util.List;
import org.relicmc.detector.ChannelGroup;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Period;
import org.relicmc.detector.Tdi;
import org.relicmc.numerics.Table;
import org.relicmc.series.Observable;

/**
 * What a data set's matrices stand for.
 *
 * @param observable the channels' units, and for a triangle its generation of TDI
 * @param whitened whether each frequency was whitened by its nominal noise before the mean over a
 *     segment, which then took the colour of its mean nominal noise. Otherwise a mean is plain
 */
record Layout(Observable observable, boolean whitened, List<Period> periods) {
  /** The key, and the comment in a table, that give the observable. */
  static final String OBSERVABLE = "observable";

  /** The comment in a table that says {@link #WHITENED} or plain. */
  static final String WEIGHTING = "weighting";

  static final String WHITENED = "whitened";

  /** The channels of a detector in some observable. */
  static ChannelGroup group(Detector detector, Observable observable) {
    return detector.group(
        switch (observable) {
          case STRAIN -> Tdi.STRAIN;
          case TDI_1 -> Tdi.FIRST;
          case TDI_2 -> Tdi.SECOND;
        });
  }

  /** Adds what it says of the matrices to the comments of their table. */
  Table stated(Table table) {
    table.stating(OBSERVABLE, observable.key());
    return whitened ? table.stating(WEIGHTING, WHITENED) : table;
  }
}

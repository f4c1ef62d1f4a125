package org.relicmc;

import java.util.stream.Stream;
import org.relicmc.api.Session;
import org.relicmc.detector.Network;

/** Run files for tests: a flat background, seen for a year by some cross-correlated channels. */
public final class Networks {
  public static final String TOY = "asd: runs/data/toy-deep-asd.txt";
  public static final String GROUND_BAND = "band: [10, 50], segment_width: 2";
  public static final String SPACE_BAND = "band: [5e-4, 4e-3], segment_width: 1e-4";

  private Networks() {}

  public static Session file(String detector, String band, double omega, String... more) {
    return Runs.file(
        Stream.concat(
                Stream.of(
                    "signal={model: power-law, reference_frequency: 1}",
                    "prior=",
                    "injection={alpha: 0, omega_ref: %s}".formatted(omega),
                    "data={estimator: cross-spectrum, source: noise-free, duration: 1 yr, detector: {%s}, %s}"
                        .formatted(detector, band)),
                Stream.of(more))
            .toArray(String[]::new));
  }

  public static Network of(Session run) {
    return Runs.detector(run.experiment()).network();
  }
}

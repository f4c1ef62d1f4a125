package org.relicmc.signal;

import java.util.List;
import java.util.stream.Stream;
import org.relicmc.input.Options;
import org.relicmc.numerics.SphereDensity;
import org.relicmc.numerics.SphereRule;
import org.relicmc.support.Keys;

/**
 * How a component's power is spread over the directions to its sources, in ecliptic coordinates.
 */
public enum Sky implements SphereDensity {
  ISOTROPIC,
  MILKY_WAY;

  /** Reads the key {@code sky}, which enters the settings only if it is given. */
  static Sky read(Options options) {
    List<String> names = Stream.of(values()).map(Sky::key).toList();
    return options.has("sky")
        ? values()[names.indexOf(options.choice("sky", names, null))]
        : ISOTROPIC;
  }

  /** Its name in a run file. */
  public String key() {
    return Keys.of(this);
  }

  @Override
  public SphereRule rule(int degree) {
    return this == ISOTROPIC
        ? SphereRule.exactTo(degree)
        : SphereRule.exactTo(2 * degree).weightedBy(MilkyWay.multipoles(degree));
  }
}

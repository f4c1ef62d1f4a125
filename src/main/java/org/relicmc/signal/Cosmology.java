package org.relicmc.signal;

import org.relicmc.input.Options;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** The expansion rate, which links Ω to strain power. */
public record Cosmology(double hubbleKmPerSecondPerMpc) {
  public static final double DEFAULT_HUBBLE = 67.8;

  /** Reads the key {@code hubble}, of a run or of a data file. */
  public static Cosmology read(Options options, double fallback) {
    double hubble = options.positive("hubble", Unit.NONE, fallback);
    if (hubble < 2 || hubble > 1000) {
      throw options.error(
          "hubble",
          "it is H0 in km/s/Mpc, such as 67.8, and not "
              + (hubble > 1000
                  ? "in m/s/Mpc"
                  : hubble < 1e-10
                      ? "in 1/s"
                      : "h; did you mean " + Numbers.brief(100 * hubble) + "?"));
    }
    return new Cosmology(hubble);
  }

  /** h², where h = H0 / (100 km/s/Mpc). */
  public double littleHSquared() {
    return Math.pow(hubbleKmPerSecondPerMpc / 100, 2);
  }

  /** S_r / Ω in s²/Hz, where S_r = S_h / (6π² f²) is the power of a pulsar's timing residuals. */
  public double residualPowerPerOmega(double hz) {
    return strainPowerPerOmega(hz) / (6 * Math.PI * Math.PI * hz * hz);
  }

  /** S_h / Ω = 3 H0² / (4π² f³), in 1/Hz. */
  public double strainPowerPerOmega(double hz) {
    double perSecond = hubbleKmPerSecondPerMpc * 1e3 / Unit.MEGAPARSEC_METRES;
    return 3 * perSecond * perSecond / (4 * Math.PI * Math.PI * hz * hz * hz);
  }
}

package org.relicmc.signal;

/** The expansion rate, which links Ω to strain power. */
public record Cosmology(double hubbleKmPerSecondPerMpc) {
  public static final double DEFAULT_HUBBLE = 67.8;

  public static final double MEGAPARSEC_METRES = 3.085677581491367e22;

  /** h², where h = H0 / (100 km/s/Mpc). */
  public double littleHSquared() {
    return Math.pow(hubbleKmPerSecondPerMpc / 100, 2);
  }

  /** S_h / Ω = 3 H0² / (4π² f³), in 1/Hz. */
  public double strainPowerPerOmega(double hz) {
    double perSecond = hubbleKmPerSecondPerMpc * 1e3 / MEGAPARSEC_METRES;
    return 3 * perSecond * perSecond / (4 * Math.PI * Math.PI * hz * hz * hz);
  }
}

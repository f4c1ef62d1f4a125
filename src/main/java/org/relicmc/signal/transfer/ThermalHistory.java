package org.relicmc.signal.transfer;

import org.relicmc.support.Unit;

/**
 * The Standard Model's radiation era at one temperature. The degrees of freedom are the fit of
 * Saikawa and Shirai, arXiv:1803.01038, appendix C. A slope is d ln/d ln T.
 *
 * @param energy g_ρ
 * @param entropy g_s
 */
public record ThermalHistory(
    double gev, double energy, double energySlope, double entropy, double entropySlope) {
  /** H at 100 km/s/Mpc, in 1/s. */
  static final double HUBBLE_100 = 1e5 / Unit.MEGAPARSEC_METRES;

  /** The fit is held constant above this. */
  static final double HOTTEST_GEV = 1e16;

  /** Where the fit changes from hadrons to quarks, with a small step. */
  static final double SEAM_GEV = 0.12;

  private static final double TODAY_GEV = 2.7255 * 8.617333262e-14;
  private static final double ENTROPY_TODAY = 3.931;

  /** h² Ω of the photons today. */
  private static final double PHOTON_DENSITY = 2.47298e-5;

  private static final double[] A = {
    1,
    1.11724,
    3.12672e-1,
    -4.68049e-2,
    -2.65004e-2,
    -1.19760e-3,
    1.82812e-4,
    1.36436e-4,
    8.55051e-5,
    1.22840e-5,
    3.82259e-7,
    -6.87035e-9
  };
  private static final double[] B = {
    1.43382e-2,
    1.37559e-2,
    2.92108e-3,
    -5.38533e-4,
    -1.62496e-4,
    -2.87906e-5,
    -3.84278e-6,
    2.78776e-6,
    7.40342e-7,
    1.17210e-7,
    3.72499e-9,
    -6.74107e-11
  };
  private static final double[] C = {
    1,
    6.07869e-1,
    -1.54485e-1,
    -2.24034e-1,
    -2.82147e-2,
    2.90620e-2,
    6.86778e-3,
    -1.00005e-3,
    -1.69104e-4,
    1.06301e-5,
    1.69528e-6,
    -9.33311e-8
  };
  private static final double[] D = {
    7.07388e1,
    9.18011e1,
    3.31892e1,
    -1.39779,
    -1.52558,
    -1.97857e-2,
    -1.60146e-1,
    8.22615e-5,
    2.02651e-2,
    -1.82134e-5,
    7.83943e-5,
    7.13518e-5
  };

  private static final Species FERMION_ENERGY =
      new Species(1.04855, new double[] {1, 1.03757, 0.508630, 0.0893988});
  private static final Species BOSON_ENERGY =
      new Species(1.03149, new double[] {1, 1.03317, 0.398264, 0.0648056});
  private static final Species FERMION_ENTROPY =
      new Species(1.04190, new double[] {1, 1.03400, 0.456426, 0.0595249});
  private static final Species BOSON_ENTROPY =
      new Species(1.03365, new double[] {1, 1.03397, 0.342548, 0.0506182});

  /** The electron and the muon, which are fermions, and then the hadrons. */
  private static final double[] MASSES_GEV = {511e-6, 0.1056, 0.135, 0.140, 0.5, 0.77, 1.2, 2};

  private static final double[] ENERGY_WEIGHTS = {
    3.495, 3.446, 1.05, 2.08, 4.165, 30.55, 89.4, 8209
  };
  private static final double[] ENTROPY_WEIGHTS = {
    3.442, 3.468, 1.034, 2.068, 4.16, 30.55, 90, 6209
  };

  /**
   * A massive species' fraction of what it gives when massless: exp(−decay x) times a cubic in x =
   * m/T.
   */
  private record Species(double decay, double[] cubic) {
    double fraction(double x) {
      return decay * x > 700 ? 0 : Math.exp(-decay * x) * polynomial(cubic, x);
    }

    /** d fraction/d ln T. */
    double change(double x) {
      return decay * x > 700
          ? 0
          : x * Math.exp(-decay * x) * (decay * polynomial(cubic, x) - derivative(cubic, x));
    }
  }

  /** Every value is NaN for a temperature that is not positive. */
  public static ThermalHistory at(double gev) {
    if (!(gev > 0)) {
      return new ThermalHistory(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    return gev >= SEAM_GEV ? hot(gev) : cold(gev);
  }

  private static ThermalHistory hot(double gev) {
    double t = Math.log(Math.min(gev, HOTTEST_GEV));
    double a = polynomial(A, t);
    double b = polynomial(B, t);
    double c = polynomial(C, t);
    double d = polynomial(D, t);
    double changes = gev > HOTTEST_GEV ? 0 : 1;
    double energySlope = derivative(A, t) / a - derivative(B, t) / b;
    double ratioSlope = (derivative(C, t) - c / d * derivative(D, t)) / (c + d);
    return new ThermalHistory(
        gev,
        a / b,
        changes * energySlope,
        a / b / (1 + c / d),
        changes * (energySlope - ratioSlope));
  }

  private static ThermalHistory cold(double gev) {
    // The neutrinos' (T_ν/T)³ falls with the electrons' entropy.
    double neutrinos = 1 + 1.75 * FERMION_ENTROPY.fraction(MASSES_GEV[0] / gev);
    double neutrinoChange = 1.75 * FERMION_ENTROPY.change(MASSES_GEV[0] / gev);
    double energy = 2.030 + 1.353 * neutrinos * Math.cbrt(neutrinos);
    double energyChange = 1.353 * 4 / 3 * Math.cbrt(neutrinos) * neutrinoChange;
    double entropy = 2.008 + 1.923 * neutrinos;
    double entropyChange = 1.923 * neutrinoChange;
    for (int i = 0; i < MASSES_GEV.length; i++) {
      double x = MASSES_GEV[i] / gev;
      Species ofEnergy = i < 2 ? FERMION_ENERGY : BOSON_ENERGY;
      Species ofEntropy = i < 2 ? FERMION_ENTROPY : BOSON_ENTROPY;
      energy += ENERGY_WEIGHTS[i] * ofEnergy.fraction(x);
      energyChange += ENERGY_WEIGHTS[i] * ofEnergy.change(x);
      entropy += ENTROPY_WEIGHTS[i] * ofEntropy.fraction(x);
      entropyChange += ENTROPY_WEIGHTS[i] * ofEntropy.change(x);
    }
    return new ThermalHistory(gev, energy, energyChange / energy, entropy, entropyChange / entropy);
  }

  /** a, which is 1 today. */
  double scaleFactor() {
    return TODAY_GEV / gev * Math.cbrt(ENTROPY_TODAY / entropy);
  }

  /** Today's frequency of the mode that enters the horizon now, aH/2π. */
  public double entryHz() {
    return HUBBLE_100
        / (2 * Math.PI)
        * gev
        / TODAY_GEV
        * Math.sqrt(24 * plateau())
        / Math.cbrt(ENTROPY_TODAY / entropy);
  }

  public double entrySlope() {
    return 1 + energySlope / 2 - entropySlope / 3;
  }

  /** G = (a²H/H100)²/24, which is the transfer wherever g stands still. */
  public double plateau() {
    double ratio = ENTROPY_TODAY / entropy;
    return PHOTON_DENSITY * energy / 48 * ratio * Math.cbrt(ratio);
  }

  public double plateauSlope() {
    return energySlope - 4.0 / 3 * entropySlope;
  }

  private static double polynomial(double[] coefficients, double x) {
    double sum = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      sum = sum * x + coefficients[i];
    }
    return sum;
  }

  private static double derivative(double[] coefficients, double x) {
    double sum = 0;
    for (int i = coefficients.length - 1; i > 0; i--) {
      sum = sum * x + i * coefficients[i];
    }
    return sum;
  }
}

package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Parameter.Domain;
import org.relicmc.input.Options;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * The confusion noise of unresolved Galactic binaries, as fitted by Karnesis et al. 2021, Phys.
 * Rev. D 104, 043019: S_h = a · 0.575e-44 f^(−7/3) (f/1 mHz)^(n − 2/3) exp(−(f/f1)^κ) [1 + tanh((fk
 * − f)/w)]. The fit has n = 2/3, κ = 1.56, w = 6.7e-4 Hz, and f1 and fk from the cleaning time.
 *
 * @param freeShape whether n, f1, κ, fk and w are parameters, as they are once a run names one
 */
record Galactic(double cleaningYears, Cosmology cosmology, boolean freeShape)
    implements ScaledShape, KnownSpectrum {
  private static final double FITTED_SLOPE = 2.0 / 3;

  /** Where a change of the slope leaves the spectrum as it is. */
  private static final double PIVOT_HZ = 1e-3;

  private static final int SLOPE = 1;
  private static final int ROLL_OFF = 2;
  private static final int ROLL_OFF_INDEX = 3;
  private static final int KNEE = 4;
  private static final int KNEE_WIDTH = 5;

  static Galactic from(Options options, Context context) {
    double years = options.positive("cleaning_time", Unit.SECONDS) / Unit.YEAR_SECONDS;
    if (years < 1e-3) {
      throw options.error(
          "cleaning_time", "a bare number is seconds; write the unit, as in '4 yr'");
    } else if (years < 0.245 || years > 10.05) {
      options.warn(
          "cleaning_time is %s yr, but the Galaxy's fit was made for 0.25 to 10 yr; its knee is extrapolated"
              .formatted(Numbers.brief(years)));
    }
    boolean named = allParameters(years).skip(1).map(Parameter::name).anyMatch(context.named());
    return new Galactic(years, context.cosmology(), named);
  }

  /** The amplitude, and then the shape's parameters with the fit's values as defaults. */
  private static Stream<Parameter> allParameters(double years) {
    return Stream.of(
        new Parameter("galactic_amplitude", "A_\\mathrm{gal}", Domain.AMPLITUDE),
        new Parameter("galactic_slope", "n_\\mathrm{gal}", Domain.REAL).withFallback(FITTED_SLOPE),
        Parameter.frequency("galactic_roll_off", "f_\\mathrm{roll}")
            .withFallback(Math.pow(10, -2.72) * Math.pow(years, -0.15)),
        new Parameter("galactic_roll_off_index", "\\kappa_\\mathrm{roll}", Domain.POSITIVE)
            .withFallback(1.56),
        Parameter.frequency("galactic_knee", "f_\\mathrm{knee}")
            .withFallback(Math.pow(10, -2.49) * Math.pow(years, -0.37)),
        Parameter.frequency("galactic_knee_width", "w_\\mathrm{knee}").withFallback(6.7e-4));
  }

  @Override
  public List<Parameter> parameters() {
    return freeShape
        ? allParameters(cleaningYears).toList()
        : allParameters(cleaningYears).limit(1).toList();
  }

  @Override
  public boolean foreground() {
    return true;
  }

  /** The steeper of its two falls. Neither can hide between nodes, wherever it lies. */
  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    if (!freeShape) {
      return Optional.of(Feature.NONE);
    }
    double ofKnee = bounds.lower()[KNEE_WIDTH] / Math.min(bounds.upper()[KNEE], band.highHz());
    double ofRollOff = 1 / bounds.upper()[ROLL_OFF_INDEX];
    return Optional.of(
        new Feature(Math.max(Feature.STEP_WIDTH, Math.min(ofKnee, ofRollOff)), false));
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] logPowerLaw =
        Vectors.map(
            hz,
            f ->
                Math.log(2 * 0.575e-44 / cosmology.strainPowerPerOmega(f)) - 7.0 / 3 * Math.log(f));
    if (freeShape) {
      return new FreeShape(hz, logPowerLaw);
    }
    double[] fitted = allParameters(cleaningYears).mapToDouble(Parameter::standIn).toArray();
    // 1 + tanh y = 2 / (1 + exp(−2y)), whose logarithm stays finite far above the knee.
    return ScaledShape.fixedShape(
        Vectors.of(
            hz.length,
            i ->
                logPowerLaw[i]
                    - Math.pow(hz[i] / fitted[ROLL_OFF], fitted[ROLL_OFF_INDEX])
                    - BrokenPowerLaw.softPlus(2 * (hz[i] - fitted[KNEE]) / fitted[KNEE_WIDTH])));
  }

  /** The shape as a function of its five parameters, in loops that the JIT vectorises. */
  private static final class FreeShape implements Shape {
    private final double[] hz;
    private final double[] logHz;
    private final double[] logPowerLaw;
    private final double[] work;

    FreeShape(double[] hz, double[] logPowerLaw) {
      this.hz = hz;
      this.logHz = Vectors.map(hz, f -> Math.log(f / PIVOT_HZ));
      this.logPowerLaw = logPowerLaw;
      this.work = new double[hz.length];
    }

    /** Writes (f/f1)^κ to the work array. */
    private void rollOff(double[] values) {
      double logRollOff = Math.log(values[ROLL_OFF] / PIVOT_HZ);
      double index = values[ROLL_OFF_INDEX];
      for (int i = 0; i < work.length; i++) {
        work[i] = index * (logHz[i] - logRollOff);
      }
      ArrayMath.exp(work, 0, LARGEST_LOG);
    }

    @Override
    public void log(double[] values, double[] out) {
      double tilt = values[SLOPE] - FITTED_SLOPE;
      double knee = values[KNEE];
      double steepness = 2 / values[KNEE_WIDTH];
      for (int i = 0; i < work.length; i++) {
        work[i] = -steepness * Math.abs(hz[i] - knee);
      }
      ArrayMath.exp(work);
      for (int i = 0; i < work.length; i++) {
        work[i] += 1;
      }
      ArrayMath.log(work, out);
      rollOff(values);
      for (int i = 0; i < out.length; i++) {
        double beyond = (hz[i] - knee + Math.abs(hz[i] - knee)) * 0.5;
        out[i] = logPowerLaw[i] + tilt * logHz[i] - work[i] - steepness * beyond - out[i];
      }
    }

    @Override
    public void logDerivative(double[] values, int index, double[] out) {
      rollOff(values);
      double logRollOff = Math.log(values[ROLL_OFF] / PIVOT_HZ);
      double width = values[KNEE_WIDTH];
      for (int i = 0; i < out.length; i++) {
        double y = 2 * (hz[i] - values[KNEE]) / width;
        out[i] =
            switch (index) {
              case SLOPE -> logHz[i];
              case ROLL_OFF -> work[i] * values[ROLL_OFF_INDEX] / values[ROLL_OFF];
              case ROLL_OFF_INDEX -> -work[i] * (logHz[i] - logRollOff);
              case KNEE -> 2 / width / (1 + Math.exp(-y));
              case KNEE_WIDTH -> y / width / (1 + Math.exp(-y));
              default -> 0;
            };
      }
    }
  }
}

package org.relicmc.signal;

import java.util.List;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * The confusion noise of unresolved Galactic binaries, as fitted by Karnesis et al. 2021, Phys.
 * Rev. D 104, 043019: S_h = a · 0.575e-44 f^(−7/3) exp(−(f/f1)^1.56) [1 + tanh((fk − f)/6.7e-4)].
 */
record Galactic(double cleaningYears, Cosmology cosmology) implements ScaledShape, KnownSpectrum {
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
    return new Galactic(years, context.cosmology());
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("galactic_amplitude", "A_\\mathrm{gal}", Parameter.Domain.AMPLITUDE));
  }

  @Override
  public boolean foreground() {
    return true;
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double rollOffHz = Math.pow(10, -2.72) * Math.pow(cleaningYears, -0.15);
    double kneeHz = Math.pow(10, -2.49) * Math.pow(cleaningYears, -0.37);
    // 1 + tanh y = 2 / (1 + exp(−2y)), whose logarithm stays finite far above the knee.
    return ScaledShape.fixedShape(
        Vectors.map(
            hz,
            f ->
                Math.log(2 * 0.575e-44 / cosmology.strainPowerPerOmega(f))
                    - 7.0 / 3 * Math.log(f)
                    - Math.pow(f / rollOffHz, 1.56)
                    - BrokenPowerLaw.softPlus(2 * (f - kneeHz) / 6.7e-4)));
  }
}

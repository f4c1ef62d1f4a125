package org.relicmc.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Parameter.Domain;
import org.relicmc.input.Options;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.FrequencyGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * The relic background from inflation: Ω = K Δ_R² r exp(n_t u + α_t u²/2) with u = ln(f/f0), for
 * modes that entered the horizon in the radiation era.
 *
 * @param logScale ln(K Δ_R²)
 * @param bandHz where to report Ω and its slope; if absent, the data decide
 * @param neffBand the limits of the integral for ΔN_eff, if that is wanted
 */
record Relic(
    double logScale,
    double pivotHz,
    Tilt tilt,
    OptionalDouble bandHz,
    Optional<Band> neffBand,
    Cosmology cosmology)
    implements ScaledShape {
  /** K h², from (Ω_r/24)(g/g0)(g_s0/g_s)^(4/3) with g = 106.75. */
  private static final double STANDARD_TRANSFER = 6.745e-7;

  /** Not printed in Wang and Zhang; fitted to their SNR at (r, β, α_t) = (0.1, −2.016, 0.01). */
  private static final double FITTED_TRANSFER = 1.067e-5;

  /** h² Ω of one neutrino species. */
  private static final double NEUTRINO_DENSITY = 5.6e-6;

  /** How n_t is set. */
  enum Tilt {
    BETA,
    N_T,
    CONSISTENCY
  }

  static Relic from(Options options, Context context) {
    double transfer;
    if (options.isNumber("transfer")) {
      transfer = options.positive("transfer", Unit.NONE);
    } else if (options
        .choice("transfer", List.of("standard", "published"), "standard")
        .equals("standard")) {
      transfer = STANDARD_TRANSFER / context.cosmology().littleHSquared();
    } else {
      transfer = FITTED_TRANSFER;
    }
    double pivot = options.positive("pivot", Unit.NONE, 0.002);
    if (pivot != 0.002 && !options.has("scalar_amplitude")) {
      throw options.error(
          "pivot", "another pivot needs its own scalar_amplitude, such as 2.1e-9 at 0.05/Mpc");
    }
    double scalar = scalarAmplitude(options);
    String usual = context.named().test("n_t") && !context.named().test("beta") ? "n_t" : "beta";
    String tilt = options.choice("tilt", List.of("beta", "n_t", "consistency"), usual);
    Optional<Band> neff = neffBand(options);
    return new Relic(
        Math.log(transfer) + Math.log(scalar),
        Unit.LIGHT_METRES_PER_SECOND * pivot / Unit.MEGAPARSEC_METRES / (2 * Math.PI),
        Tilt.valueOf(tilt.toUpperCase(Locale.ROOT)),
        options.optionalPositive("band_frequency", Unit.HERTZ),
        neff,
        context.cosmology());
  }

  private static double scalarAmplitude(Options options) {
    double scalar = options.positive("scalar_amplitude", Unit.NONE, 2.464e-9);
    if (scalar >= 0.1) {
      boolean logarithm = scalar > 2.9 && scalar < 3.3;
      throw options.error(
          "scalar_amplitude",
          "it is A_s itself, such as 2.1e-9; %s looks like %s, so write %s"
              .formatted(
                  Numbers.brief(scalar),
                  logarithm ? "ln(1e10 A_s)" : scalar > 10 ? "1e10 A_s" : "1e9 A_s",
                  Numbers.brief(
                      logarithm
                          ? 1e-10 * Math.exp(scalar)
                          : scalar * (scalar > 10 ? 1e-10 : 1e-9))));
    } else if (scalar < 5e-10 || scalar > 1e-8) {
      options.warn(
          "scalar_amplitude is "
              + Numbers.brief(scalar)
              + ", far from the 2.1e-9 that the CMB measures");
    }
    return scalar;
  }

  private static Optional<Band> neffBand(Options options) {
    OptionalDouble cutoff = options.optionalPositive("cutoff_frequency", Unit.HERTZ);
    if (cutoff.isEmpty()) {
      return Optional.empty();
    }
    double lowest = options.positive("lowest_frequency", Unit.HERTZ, 1e-10);
    if (lowest >= cutoff.getAsDouble()) {
      throw options.error(
          "cutoff_frequency",
          "it must be above lowest_frequency, " + Numbers.brief(lowest) + " Hz");
    }
    return Optional.of(new Band(lowest, cutoff.getAsDouble()));
  }

  @Override
  public List<Parameter> parameters() {
    Parameter r = new Parameter("r", "r", Domain.AMPLITUDE);
    Parameter running = new Parameter("alpha_t", "\\alpha_t", Domain.REAL);
    return switch (tilt) {
      case BETA ->
          List.of(r, new Parameter("beta", "\\beta", Domain.REAL).withAlternative("n_t"), running);
      case N_T ->
          List.of(r, new Parameter("n_t", "n_t", Domain.REAL).withAlternative("beta"), running);
      case CONSISTENCY -> List.of(r, running);
    };
  }

  private double index(double[] own) {
    return switch (tilt) {
      case BETA -> 2 * own[1] + 4;
      case N_T -> own[1];
      case CONSISTENCY -> -own[0] / 8;
    };
  }

  private static double running(double[] own) {
    return own[own.length - 1];
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] u = Vectors.map(hz, f -> Math.log(f / pivotHz));
    return new Shape() {
      @Override
      public void log(double[] own, double[] out) {
        double constant = logScale;
        double linear = index(own);
        double quadratic = running(own) / 2;
        for (int i = 0; i < out.length; i++) {
          out[i] = constant + u[i] * (linear + quadratic * u[i]);
        }
      }

      @Override
      public void logDerivative(double[] own, int parameter, double[] out) {
        double quadratic = parameter == own.length - 1 ? 0.5 : 0;
        double linear =
            switch (tilt) {
              case BETA -> parameter == 1 ? 2 : 0;
              case N_T -> parameter == 1 ? 1 : 0;
              case CONSISTENCY -> parameter == 0 ? -0.125 : 0;
            };
        for (int i = 0; i < out.length; i++) {
          out[i] = u[i] * (linear + quadratic * u[i]);
        }
      }
    };
  }

  @Override
  public List<Derived> derived(OptionalDouble bestHz) {
    List<Derived> all = new ArrayList<>();
    OptionalDouble none = OptionalDouble.empty();
    if (tilt == Tilt.N_T) {
      all.add(new Derived("beta", "\\beta", false, none, () -> own -> own[1] / 2 - 2));
    } else {
      all.add(new Derived("n_t", "n_t", false, none, () -> this::index));
    }
    OptionalDouble reported = bandHz.isPresent() ? bandHz : bestHz;
    if (reported.isPresent()) {
      double hz = reported.getAsDouble();
      double u = Math.log(hz / pivotHz);
      String where =
          "("
              + (hz < 0.1
                  ? Numbers.brief(hz * 1e3) + "\\,\\mathrm{mHz})"
                  : Numbers.brief(hz) + "\\,\\mathrm{Hz})");
      all.add(
          new Derived(
              "omega_band",
              "\\Omega" + where,
              true,
              reported,
              () ->
                  own -> own[0] * boundedExp(logScale + u * (index(own) + running(own) / 2 * u))));
      all.add(
          new Derived(
              "slope_band",
              "n_\\Omega" + where,
              false,
              reported,
              () -> own -> index(own) + running(own) * u));
    }
    neffBand.ifPresent(
        band ->
            all.add(
                new Derived(
                    "delta_neff",
                    "\\Delta N_\\mathrm{eff}",
                    true,
                    none,
                    () -> extraNeutrinos(band))));
    return all;
  }

  private static double boundedExp(double x) {
    return Math.exp(Math.max(-300, Math.min(300, x)));
  }

  /** ΔN_eff = ∫ h² Ω dln f / 5.6e-6. */
  private ToDoubleFunction<double[]> extraNeutrinos(Band band) {
    FrequencyGrid grid = FrequencyGrid.over(band, 1.5, Double.POSITIVE_INFINITY, new double[0]);
    double[] weights =
        Vectors.of(
            grid.hz().length,
            i -> grid.widthHz()[i] / grid.hz()[i] * cosmology.littleHSquared() / NEUTRINO_DENSITY);
    Evaluator spectrum = at(grid.hz());
    double[] work = new double[weights.length];
    return own -> {
      spectrum.omega(own, work);
      return ArrayMath.dot(work, weights);
    };
  }
}

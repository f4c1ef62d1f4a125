package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Parameter.Domain;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.transfer.EvolvedTransfer;
import org.relicmc.signal.transfer.Transfer;
import org.relicmc.support.Numbers;

/**
 * The relic background from inflation: Ω = K P_t, where P_t = Δ_R² r exp(n_t u + α_t u²/2) with u =
 * ln(f/f0). K is a constant times a {@link Transfer}.
 *
 * @param logScale ln of that constant times Δ_R²
 * @param standard whether the constant stands for the Standard Model's transfer
 * @param bandHz where to report Ω and its slope; if absent, the data decide
 * @param neffBand the limits of the integral for ΔN_eff, if that is wanted
 */
record Relic(
    double logScale,
    double scalarAmplitude,
    Transfer transfer,
    boolean standard,
    double pivotHz,
    Tilt tilt,
    OptionalDouble bandHz,
    Optional<Band> neffBand,
    Cosmology cosmology)
    implements ScaledShape, KnownSpectrum {
  /** K h², from (Ω_r/24)(g/g0)(g_s0/g_s)^(4/3) with g = 106.75. */
  static final double STANDARD_TRANSFER = 6.745e-7;

  static final String TOO_LOW =
      "the evolved transfer holds only from 1e-10 Hz up, since it leaves out free neutrinos and"
          + " matter";

  static final String NONLINEAR =
      "a primordial power above 1 at a frequency that the data%s use, which is outside linear"
          + " theory";

  /**
   * Above this the standard transfer is within 5% of the evolved one, whose table need not then be
   * loaded.
   */
  private static final double STANDARD_FROM_HZ = 1e-5;

  /** The width in ln f of the ripple above a knee, where it is still a few parts in a thousand. */
  private static final double KNEE_WIDTH = 0.3;

  /** How n_t is set. */
  enum Tilt {
    BETA,
    N_T,
    CONSISTENCY
  }

  @Override
  public List<Parameter> parameters() {
    Parameter r = new Parameter("r", "r", Domain.AMPLITUDE);
    Parameter running = new Parameter("alpha_t", "\\alpha_t", Domain.REAL);
    List<Parameter> primordial =
        switch (tilt) {
          case BETA ->
              List.of(
                  r, new Parameter("beta", "\\beta", Domain.REAL).withAlternative("n_t"), running);
          case N_T ->
              List.of(r, new Parameter("n_t", "n_t", Domain.REAL).withAlternative("beta"), running);
          case CONSISTENCY -> List.of(r, running);
        };
    return Stream.concat(primordial.stream(), transfer.parameters().stream()).toList();
  }

  @Override
  public List<Double> referencesHz() {
    return List.of(pivotHz);
  }

  /** The transfer's parameters come last, so a relic with no transfer reads the same values. */
  @Override
  public Optional<Spectrum> primordial() {
    return Optional.of(
        new Primordial(
            parameters(),
            new Relic(
                Math.log(scalarAmplitude),
                scalarAmplitude,
                Transfer.CONSTANT,
                false,
                pivotHz,
                tilt,
                OptionalDouble.empty(),
                Optional.empty(),
                cosmology)));
  }

  /** P_t, which does not depend on the parameters of the transfer. */
  private record Primordial(List<Parameter> parameters, Relic power)
      implements ScaledShape, KnownSpectrum {
    @Override
    public Shape shapeAt(double[] hz) {
      return power.shapeAt(hz);
    }
  }

  /** n_t. */
  private double index(double[] values) {
    return switch (tilt) {
      case BETA -> 2 * values[1] + 4;
      case N_T -> values[1];
      case CONSISTENCY -> -values[0] / 8;
    };
  }

  /** The index of α_t, which the transfer's parameters follow. */
  private int running() {
    return tilt == Tilt.CONSISTENCY ? 1 : 2;
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] u = Vectors.map(hz, f -> Math.log(f / pivotHz));
    Transfer.Evaluator later = transfer.at(hz);
    return new Shape() {
      @Override
      public void log(double[] values, double[] out) {
        double constant = logScale;
        double linear = index(values);
        double quadratic = values[running()] / 2;
        for (int i = 0; i < out.length; i++) {
          out[i] = constant + u[i] * (linear + quadratic * u[i]);
        }
        later.addLog(values, out);
      }

      @Override
      public void logDerivative(double[] values, int parameter, double[] out) {
        if (parameter > running()) {
          later.logDerivative(values, parameter - running() - 1, out);
          return;
        }
        double quadratic = parameter == running() ? 0.5 : 0;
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
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(transfer.reheated() ? new Feature(KNEE_WIDTH, false) : Feature.NONE);
  }

  @Override
  public Optional<String> refusal(Band band) {
    return Optional.of(TOO_LOW)
        .filter(cause -> transfer != Transfer.CONSTANT && !EvolvedTransfer.covers(band.lowHz()));
  }

  @Override
  public List<String> caveats(Band band) {
    if (!standard || band.lowHz() > STANDARD_FROM_HZ) {
      return List.of();
    }
    double hz = Math.max(EvolvedTransfer.LOWEST_HZ, band.lowHz());
    double factor = EvolvedTransfer.at(hz) / STANDARD_TRANSFER;
    return factor <= 1.05
        ? List.of()
        : List.of(
            "the relic's standard transfer is one constant, which is too low by a factor of %s at %s Hz; %s"
                .formatted(
                    Numbers.significant(factor, 3),
                    Numbers.brief(hz),
                    hz == band.lowHz()
                        ? "write 'transfer: evolved'"
                        : "the data reach lower still, where no transfer here holds"));
  }

  @Override
  public List<Violation> violations(List<Band> bands) {
    List<Band> used = Stream.concat(bands.stream(), neffBand.stream()).toList();
    Violation nonlinear =
        new Violation(
            NONLINEAR.formatted(neffBand.isPresent() ? " or delta_neff" : ""),
            values -> used.stream().anyMatch(band -> greatestLogPower(values, band) > 0));
    Violation cool =
        new Violation(
            "a reheating temperature below 4 MeV, which nucleosynthesis excludes",
            values -> values[running() + 1] < Transfer.COOLEST_REHEATING_GEV);
    return transfer.reheated() ? List.of(nonlinear, cool) : List.of(nonlinear);
  }

  /** ln P_t is a parabola in ln f, so it is greatest at an end or at its vertex. */
  private double greatestLogPower(double[] values, Band band) {
    double low = Math.log(band.lowHz() / pivotHz);
    double high = Math.log(band.highHz() / pivotHz);
    double vertex = Math.max(low, Math.min(high, -index(values) / values[running()]));
    return Math.log(scalarAmplitude * values[0])
        + Vectors.max(
            Vectors.map(
                new double[] {low, high, vertex},
                u -> u * (index(values) + values[running()] / 2 * u)));
  }

  @Override
  public List<Derived> derived(OptionalDouble bestHz) {
    List<Derived> all = new ArrayList<>();
    OptionalDouble none = OptionalDouble.empty();
    if (tilt == Tilt.N_T) {
      all.add(new Derived("beta", "\\beta", false, none, () -> values -> values[1] / 2 - 2));
    } else {
      all.add(new Derived("n_t", "n_t", false, none, () -> this::index));
    }
    OptionalDouble reported = bandHz.isPresent() ? bandHz : bestHz;
    if (reported.isPresent()) {
      double hz = reported.getAsDouble();
      String where =
          hz < 1e-6
              ? "(" + Numbers.brief(hz * 1e9) + "\\,\\mathrm{nHz})"
              : hz < 0.1
                  ? "(" + Numbers.brief(hz * 1e3) + "\\,\\mathrm{mHz})"
                  : "(" + Numbers.brief(hz) + "\\,\\mathrm{Hz})";
      all.add(new Derived("omega_band", "\\Omega" + where, true, reported, () -> omegaAt(hz)));
      all.add(new Derived("slope_band", "n_\\Omega" + where, false, reported, () -> slopeAt(hz)));
    }
    neffBand.ifPresent(
        band ->
            all.add(
                new Derived(
                    ExtraNeutrinos.NAME,
                    "\\Delta N_\\mathrm{eff}",
                    true,
                    none,
                    () ->
                        ExtraNeutrinos.of(
                            new Signal(List.of(SignalPart.of(this)), cosmology),
                            band,
                            transfer.reheated() ? 2.5 * KNEE_WIDTH : 1.5))));
    return all;
  }

  private ToDoubleFunction<double[]> omegaAt(double hz) {
    Shape shape = shapeAt(new double[] {hz});
    double[] log = new double[1];
    return values -> {
      shape.log(values, log);
      return values[0] * Math.exp(Math.max(-300, Math.min(300, log[0])));
    };
  }

  private ToDoubleFunction<double[]> slopeAt(double hz) {
    double u = Math.log(hz / pivotHz);
    double step = 1e-4;
    Transfer.Evaluator later = transfer.at(new double[] {hz, hz * Math.exp(step)});
    double[] log = new double[2];
    return values -> {
      Arrays.fill(log, 0);
      later.addLog(values, log);
      return index(values) + values[running()] * u + (log[1] - log[0]) / step;
    };
  }
}

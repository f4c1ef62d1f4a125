package org.relicmc.signal.transfer;

import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/**
 * What turns the primordial power P_t into h²Ω, beyond a constant. With reheating it is S(y) [𝒯(f)
 * + y² G]/(1 + y²): the modes that were inside the horizon as reheating ended all share that
 * moment's G.
 */
public enum Transfer {
  /** Nothing: the caller has the constant. */
  CONSTANT,
  EVOLVED,
  SUDDEN,
  DECAY;

  /** Nucleosynthesis needs the radiation era to begin above this. */
  public static final double COOLEST_REHEATING_GEV = 4e-3;

  /**
   * The transfer at fixed frequencies, for one thread. Its parameters are the last of the values.
   */
  public interface Evaluator {
    /** Adds ln of the transfer at each frequency. */
    void addLog(double[] values, double[] out);

    /** Writes the derivative of ln of the transfer by one of its parameters, counted from 0. */
    default void logDerivative(double[] values, int parameter, double[] out) {
      Arrays.fill(out, 0);
    }
  }

  public boolean reheated() {
    return this == SUDDEN || this == DECAY;
  }

  public List<Parameter> parameters() {
    return List.of(
            new Parameter("reheating_temperature", "T_\\mathrm{rh}", Parameter.Domain.POSITIVE)
                .inUnit(Unit.GEV),
            new Parameter("reheating_w", "w_\\mathrm{rh}", Parameter.Domain.REAL)
                .withFallback(0)
                .within(
                    new Parameter.Span(
                        -1.0 / 3,
                        1,
                        true,
                        "above -1/3, below which inflation goes on, and at most 1")))
        .subList(0, this == SUDDEN ? 2 : this == DECAY ? 1 : 0);
  }

  /**
   * Frequencies below {@link EvolvedTransfer#LOWEST_HZ} are the caller's to refuse; here they count
   * as that one.
   */
  public Evaluator at(double[] hz) {
    if (this == CONSTANT) {
      return (values, out) -> {};
    }
    double[] radiation =
        Vectors.map(hz, f -> EvolvedTransfer.at(Math.max(EvolvedTransfer.LOWEST_HZ, f)));
    if (reheated()) {
      return new Reheated(
          hz,
          radiation,
          this == SUDDEN ? new SuddenReheating() : new GradualDecay(),
          parameters().size());
    }
    double[] log = Vectors.map(radiation, Math::log);
    return (values, out) -> ArrayMath.addScaled(1, log, out);
  }

  private static final class Reheated implements Evaluator {
    private final double[] hz;
    private final double[] logHz;
    private final double[] radiation;
    private final Knee knee;
    private final int parameters;
    private final double[] mixed;
    private final double[] logMixed;

    Reheated(double[] hz, double[] radiation, Knee knee, int parameters) {
      this.hz = hz;
      this.logHz = Vectors.map(hz, Math::log);
      this.radiation = radiation;
      this.knee = knee;
      this.parameters = parameters;
      this.mixed = new double[hz.length];
      this.logMixed = new double[hz.length];
    }

    private ThermalHistory ending(double[] values) {
      knee.setEquationOfState(values[values.length - 1]);
      return ThermalHistory.at(values[values.length - parameters]);
    }

    @Override
    public void addLog(double[] values, double[] out) {
      ThermalHistory end = ending(values);
      double kneeHz = end.entryHz();
      double logKnee = Math.log(kneeHz);
      double plateau = end.plateau();
      double logPlateau = Math.log(plateau);
      for (int i = 0; i < out.length; i++) {
        double y = hz[i] / kneeHz;
        mixed[i] = 1 + (radiation[i] / plateau - 1) / (1 + y * y);
      }
      ArrayMath.log(mixed, logMixed);
      for (int i = 0; i < out.length; i++) {
        out[i] += logPlateau + logMixed[i] + knee.log(hz[i] / kneeHz, logHz[i] - logKnee);
      }
    }

    @Override
    public void logDerivative(double[] values, int parameter, double[] out) {
      ThermalHistory end = ending(values);
      double kneeHz = end.entryHz();
      double logKnee = Math.log(kneeHz);
      double plateau = end.plateau();
      for (int i = 0; i < out.length; i++) {
        double y = hz[i] / kneeHz;
        knee.log(y, logHz[i] - logKnee);
        double weight = 1 / (1 + y * y);
        double ofMixture =
            (1 - weight)
                * (plateau * end.plateauSlope()
                    + 2 * weight * (radiation[i] - plateau) * end.entrySlope())
                / (plateau + weight * (radiation[i] - plateau));
        out[i] =
            parameter == 0
                ? (ofMixture - knee.byLogRatio() * end.entrySlope()) / end.gev()
                : knee.byEquationOfState();
      }
    }
  }
}

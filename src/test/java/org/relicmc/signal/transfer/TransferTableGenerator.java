package org.relicmc.signal.transfer;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;

/**
 * Writes the table of {@link EvolvedTransfer}; docs/methods/architecture.md gives the command.
 *
 * <p>It integrates h'' + 2 (a'/a) h' + k² h = 0 over ln T, for h and the momentum q = (a/a_k)²
 * h'/k, in which form the equation needs no derivative of a. The scale factor a_k is that at
 * horizon entry.
 */
public final class TransferTableGenerator {
  /** k/aH at the start, where h = 1 − (k/aH)²/6, and at the end. */
  private static final double OUTSIDE = 1e-3;

  private static final double INSIDE = 500;

  private static final ThermalHistory ABOVE_SEAM = ThermalHistory.at(ThermalHistory.SEAM_GEV);
  private static final ThermalHistory BELOW_SEAM =
      ThermalHistory.at(Math.nextDown(ThermalHistory.SEAM_GEV));

  private TransferTableGenerator() {}

  public static void main(String[] arguments) throws IOException {
    ByteBuffer rows = ByteBuffer.allocate(Double.BYTES * EvolvedTransfer.ROWS);
    for (int row = 0; row < EvolvedTransfer.ROWS; row++) {
      rows.putDouble(
          Math.log(transfer(EvolvedTransfer.LOWEST_HZ * Math.exp(EvolvedTransfer.STEP * row))));
    }
    Files.write(Path.of(arguments[0]), rows.array());
  }

  static double transfer(double hz) {
    double entry = history(logTemperature(hz)).scaleFactor();
    FirstOrderDifferentialEquations mode =
        new FirstOrderDifferentialEquations() {
          @Override
          public int getDimension() {
            return 2;
          }

          @Override
          public void computeDerivatives(double logGev, double[] state, double[] change) {
            ThermalHistory now = history(logGev);
            double growth = Math.pow(now.scaleFactor() / entry, 2);
            // k dη/d ln T.
            double phase = -hz / now.entryHz() * (1 + now.entropySlope() / 3);
            change[0] = phase * state[1] / growth;
            change[1] = -phase * growth * state[0];
          }
        };
    double[] state = {1 - OUTSIDE * OUTSIDE / 6, 0};
    double end = logTemperature(hz / INSIDE);
    DormandPrince853Integrator integrator =
        new DormandPrince853Integrator(1e-12, 0.25, 1e-12, 1e-10);
    // Its own first guess is so long that the temperature underflows.
    integrator.setInitialStepSize(0.01);
    integrator.setMaxEvaluations(1_000_000);
    integrator.integrate(mode, logTemperature(hz / OUTSIDE), state, end, state);
    // a h is a plain sine wave by now, so its mean square follows from its value and its rate.
    double a = history(end).scaleFactor();
    double value = a * state[0];
    double rate = value / INSIDE + entry * entry / a * state[1];
    return Math.pow(2 * Math.PI * hz / ThermalHistory.HUBBLE_100, 2)
        * (value * value + rate * rate)
        / 24;
  }

  /** ln T at which this frequency enters the horizon. */
  private static double logTemperature(double hz) {
    double low = -20;
    double high = 60;
    for (int i = 0; i < 60; i++) {
      double middle = (low + high) / 2;
      if (history(middle).entryHz() < hz) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * The fit with its step of 0.04% spread over the temperatures below it. A step would reflect
   * waves of any frequency.
   */
  private static ThermalHistory history(double logGev) {
    ThermalHistory fit = ThermalHistory.at(Math.exp(logGev));
    if (fit.gev() >= ThermalHistory.SEAM_GEV) {
      return fit;
    }
    double fading = Math.pow(fit.gev() / ThermalHistory.SEAM_GEV, 4);
    double energy = fading * Math.log(ABOVE_SEAM.energy() / BELOW_SEAM.energy());
    double entropy = fading * Math.log(ABOVE_SEAM.entropy() / BELOW_SEAM.entropy());
    return new ThermalHistory(
        fit.gev(),
        fit.energy() * Math.exp(energy),
        fit.energySlope() + 4 * energy,
        fit.entropy() * Math.exp(entropy),
        fit.entropySlope() + 4 * entropy);
  }
}

package org.relicmc.analysis;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import org.relicmc.Runs;
import org.relicmc.inference.likelihood.LogLikelihood;

/**
 * Times the likelihood of a built-in model, and of a formula that restates it. They take short
 * turns and each keeps its best, since a shared machine drifts by more than they differ.
 */
public final class FormulaBenchmark {
  private static final int TURNS = 100;
  private static final long TURN_NANOS = 20_000_000;

  /** For each model: its keys, the formula, a prior and an injection. */
  private static final Map<String, List<String>> MODELS =
      Map.of(
          "power-law",
              List.of(
                  "reference_frequency: 3e-3",
                  "omega_ref * (f/3e-3)^alpha",
                  "omega_ref: 'LogUniform(1e-14, 1e-9)', alpha: 'Uniform(-2, 2)'",
                  "omega_ref: 1e-11, alpha: 0.5"),
          "log-normal",
              List.of(
                  "",
                  "omega_peak * exp(-log(f/peak_frequency)^2 / (2*peak_width^2))",
                  "omega_peak: 'LogUniform(1e-13, 1e-9)', peak_frequency: 'LogUniform(1e-3, 0.02)',"
                      + " peak_width: 'Uniform(0.1, 1)'",
                  "omega_peak: 1e-11, peak_frequency: 4e-3, peak_width: 0.4"),
          "broken-power-law",
              List.of(
                  "",
                  "omega_break * (f/break_frequency)^alpha_low * ((1 +"
                      + " (f/break_frequency)^(1/smoothness))/2)^((alpha_high -"
                      + " alpha_low)*smoothness)",
                  "omega_break: 'LogUniform(1e-13, 1e-9)', break_frequency: 'LogUniform(1e-3,"
                      + " 0.02)', alpha_low: 'Uniform(1, 5)', alpha_high: 'Uniform(-5, -1)'",
                  "omega_break: 1e-10, break_frequency: 4e-3, alpha_low: 3, alpha_high: -3,"
                      + " smoothness: 0.5"));

  private FormulaBenchmark() {}

  private static DoubleSupplier call(String model, String likelihood, boolean restated) {
    List<String> keys = MODELS.get(model);
    ObservedExperiment observed =
        new ObservedExperiment(
            Runs.experiment(
                restated
                    ? "signal={model: formula, omega: '" + keys.get(1) + "'}"
                    : "signal={model: " + model + ", " + keys.get(0) + "}",
                "prior={" + keys.get(2) + "}",
                "injection={" + keys.get(3) + "}",
                Runs.SINGLE,
                "likelihood=" + likelihood));

    LogLikelihood function = observed.pilot().target().likelihood().get();
    double[] values = observed.likeliest();
    return () -> function.at(values);
  }

  private static double nanosPerCall(DoubleSupplier call) {
    long start = System.nanoTime();
    int calls = 0;
    for (; System.nanoTime() - start < TURN_NANOS; calls += 20) {
      for (int i = 0; i < 20; i++) {
        if (Double.isNaN(call.getAsDouble())) {
          throw new IllegalStateException("the likelihood is NaN");
        }
      }
    }
    return (System.nanoTime() - start) / (double) calls;
  }

  public static void main(String[] arguments) {
    for (String likelihood : List.of("compressed", "direct")) {
      for (String model : new TreeSet<>(MODELS.keySet())) {
        DoubleSupplier builtIn = call(model, likelihood, false);
        DoubleSupplier formula = call(model, likelihood, true);
        double first = Double.POSITIVE_INFINITY;
        double second = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < TURNS; turn++) {
          first = Math.min(first, nanosPerCall(builtIn));
          second = Math.min(second, nanosPerCall(formula));
        }
        System.out.printf(
            "%s, %s: %.0f ns / %.0f ns = %.2f%n", model, likelihood, second, first, second / first);
      }
    }
  }
}

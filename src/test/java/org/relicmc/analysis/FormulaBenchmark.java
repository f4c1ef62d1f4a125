package org.relicmc.analysis;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.relicmc.Runs;
import org.relicmc.inference.likelihood.LogLikelihood;

/** JMH timings of the likelihood of a built-in model, and of a formula that restates it. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@State(Scope.Thread)
public class FormulaBenchmark {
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

  @Param({"power-law", "log-normal", "broken-power-law"})
  public String model;

  @Param({"compressed", "direct"})
  public String likelihood;

  @Param({"false", "true"})
  public boolean restated;

  private LogLikelihood function;
  private double[] values;

  @Setup
  public void prepare() {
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
    function = observed.pilot().target().likelihood().get();
    values = observed.likeliest();
  }

  @Benchmark
  public double call() {
    return function.at(values);
  }
}

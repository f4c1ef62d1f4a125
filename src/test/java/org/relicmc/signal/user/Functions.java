package org.relicmc.signal.user;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import org.relicmc.api.Session;
import org.relicmc.data.DataKinds;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.Effort;
import org.relicmc.input.Options;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;

/** Runs whose signal is a function, for tests. */
public final class Functions {
  /** A bump in LISA's band, as a run file that names the function "bump". */
  public static final String RUN =
      """
      signal: {model: function, omega: bump}
      prior:
        log10_peak: Uniform(-13, -10)
        centre: Uniform(1e-3, 1e-2)
        width: Uniform(0.05, 1)
      injection: {log10_peak: -11.5, centre: 3e-3, width: 0.3}
      data: {estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr,
             band: [0.5 mHz, 20 mHz], segment_width: 0.1 mHz}
      sampler: {ess: 2000}
      seed: 1
      """;

  /** The override that makes the signal of {@link #RUN} a formula. */
  public static final String FORMULA =
      "signal={model: formula, omega: '10^log10_peak * exp(-log(f / centre)^2 / (2 * width^2))'}";

  public static final List<String> NAMES = List.of("log10_peak", "centre", "width");

  public static final SpectrumFunction BUMP = pointwise(NAMES, Functions::bump);

  private Functions() {}

  public static double bump(double hz, double[] p) {
    double x = Math.log(hz / p[1]) / p[2];
    return Math.exp(Math.log(10) * p[0] - x * x / 2);
  }

  /** The function that gives each value from a frequency and a point. */
  public static SpectrumFunction pointwise(
      List<String> names, ToDoubleBiFunction<Double, double[]> value) {
    return SpectrumFunction.of(names, (hz, p) -> Vectors.map(hz, f -> value.applyAsDouble(f, p)));
  }

  /** {@link #RUN} with a function under the name "bump". */
  public static Session session(SpectrumFunction function, String... overrides) {
    return Session.parse(RUN, Map.of("bump", function), overrides);
  }

  /** {@link #RUN} with a function that is asked for one point at a time. */
  static Session unbatched(SpectrumFunction function, String... overrides) {
    BiFunction<Options, Spectrum.Context, Spectrum> model =
        (options, context) ->
            new Unbatched(FunctionSpectrum.from(options, context, Map.of("bump", function)));
    Catalogue catalogue = new Catalogue(DataKinds.ALL, Map.of("function", model), PriorClass.ALL);
    return Session.of(
        RunFile.parse(
            "run.yaml",
            RUN,
            new RunFile.Request(List.of(overrides), () -> 1, false, Effort.PLAIN, catalogue)));
  }

  private record Unbatched(Spectrum spectrum) implements Spectrum {
    @Override
    public List<Parameter> parameters() {
      return spectrum.parameters();
    }

    @Override
    public Evaluator at(double[] hz) {
      return spectrum.at(hz)::omega;
    }
  }

  /** A function with counts of its calls, of their points, and of the values that they returned. */
  public record Counted(
      SpectrumFunction function, LongAdder calls, LongAdder points, LongAdder values)
      implements SpectrumFunction {
    public Counted(SpectrumFunction function) {
      this(function, new LongAdder(), new LongAdder(), new LongAdder());
    }

    @Override
    public List<String> parameters() {
      return function.parameters();
    }

    @Override
    public double[][] at(double[] hz, double[][] batch) {
      calls.increment();
      points.add(batch.length);
      values.add((long) batch.length * hz.length);
      return function.at(hz, batch);
    }
  }
}

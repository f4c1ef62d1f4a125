package org.relicmc.api;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.signal.Signal;
import org.relicmc.support.Numbers;

/**
 * Turns a caller's points, which hold the free parameters, into the values of all parameters. It
 * throws an {@link IllegalArgumentException} for one that is no point of the model.
 */
@Internal
public final class Points {
  private final ParameterSpace space;
  private final Parameter[] free;
  private final boolean noSignal;

  /** The points of a run, each of whose parameters must have a prior or a value. */
  public Points(RunFile file, Experiment experiment) {
    new Needs(file, experiment).values(List.of());
    this.space = experiment.space();
    this.noSignal = experiment.signal().parts().isEmpty();
    this.free =
        space.free().stream().map(experiment.hypothesis()::parameter).toArray(Parameter[]::new);
  }

  static void requireLength(ParameterSpace space, double[] point) {
    if (point.length != space.dimension()) {
      throw new IllegalArgumentException(
          "a point needs %s values, for %s, and not %s"
              .formatted(space.dimension(), space.names(), point.length));
    }
  }

  /** The values of all parameters at a point. */
  public double[] values(double[] point) {
    requireLength(space, point);
    for (int a = 0; a < point.length; a++) {
      if (!free[a].allows(point[a])) {
        throw new IllegalArgumentException(
            "%s must be %s, not %s"
                .formatted(free[a].name(), free[a].rule(), Numbers.exact(point[a])));
      }
    }
    return space.withFree(a -> point[a]);
  }

  /** The values of all parameters at each of many points. */
  public List<double[]> values(double[][] points) {
    return Arrays.stream(points).map(this::values).toList();
  }

  /** Ω of some of the fitted components at frequencies in Hz, with a row for each point. */
  public double[][] omega(Signal signal, double[] hz, double[][] points) {
    if (!Arrays.stream(hz).allMatch(f -> f > 0 && Double.isFinite(f))) {
      throw new IllegalArgumentException("every frequency must be finite and above 0");
    }
    if (noSignal) {
      throw new IllegalArgumentException(
          "the run has no spectrum; give it a signal, with a prior or a value for each parameter");
    }
    List<double[]> values = values(points);
    Signal.Evaluator evaluator = signal.at(hz.clone());
    evaluator.expect(values);
    double[][] omega = new double[points.length][hz.length];
    IntStream.range(0, points.length).forEach(p -> evaluator.omega(values.get(p), omega[p]));
    return omega;
  }
}

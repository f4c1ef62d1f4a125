package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.DataSet;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Quantities;
import org.relicmc.model.Model;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/** The derived quantities of a problem, and the columns that a run reports. */
public final class DerivedQuantities implements Quantities {
  private static final int CHUNK_ROWS = 1 << 16;

  private final ParameterSpace space;
  private final List<Derived> varying = new ArrayList<>();
  private final Map<String, Double> constants = new LinkedHashMap<>();
  private final Map<String, Double> bandHz = new LinkedHashMap<>();

  /** No derived quantities, for a run that reports none. */
  public DerivedQuantities(ParameterSpace space) {
    this.space = space;
  }

  public DerivedQuantities(ObservedExperiment observed) {
    this(observed.experiment().space());

    Signal signal = observed.experiment().signal();
    double[] here = observed.likeliest();
    double[] nearby =
        space.values(
            Vectors.of(
                space.dimension(), a -> observed.pilot().best()[a] + 1e-3 * Math.sqrt(a + 2.0)));
    double[] reference =
        observed
            .experiment()
            .truth()
            .values()
            .array(observed.experiment().model().names())
            .orElse(here);
    for (Signal.Part part : signal.parts()) {
      OptionalDouble hz = bestMeasuredHz(observed, part, reference);
      for (Derived derived :
          part.derived(hz.isPresent() ? hz : bestMeasuredHz(observed, part, here))) {
        ToDoubleFunction<double[]> function = derived.function().get();
        if (function.applyAsDouble(here) == function.applyAsDouble(nearby)) {
          constants.put(derived.name(), function.applyAsDouble(here));
        } else {
          varying.add(derived);
        }
        derived.bandHz().ifPresent(at -> bandHz.put(derived.name(), at));
      }
    }
    Hypothesis hypothesis = observed.experiment().hypothesis();
    for (Defined defined : hypothesis.model().defined()) {
      if (hypothesis.varies(defined)) {
        varying.add(defined.derived());
      } else {
        constants.put(
            defined.derived().name(), defined.derived().function().get().applyAsDouble(here));
      }
    }
  }

  /**
   * The mean of ln f weighted by a part's SNR², in the data set that sees the part best, to two
   * digits. There the errors of its amplitude and slope are about independent.
   */
  private static OptionalDouble bestMeasuredHz(
      ObservedExperiment observed, Signal.Part part, double[] values) {
    double most = 0;
    OptionalDouble hz = OptionalDouble.empty();
    Model model = observed.experiment().model();
    Signal component = model.signal().only(part);
    for (int d = 0; d < observed.observations().size(); d++) {
      DataSet set = observed.experiment().dataSets().get(d);
      double[] weights =
          observed
              .observations()
              .get(d)
              .densities()
              .map(
                  bins ->
                      bins.weights(
                          component.omega(values, bins.hz()),
                          model.signal().omega(values, bins.hz())))
              .or(() -> set.squaredSnr(component, model, values))
              .orElse(new double[0]);
      double total = Vectors.sum(weights);
      if (total > most) {
        most = total;
        double mean =
            Math.exp(
                ArrayMath.dot(weights, Vectors.map(set.measurement().hz(), Math::log)) / total);
        hz = OptionalDouble.of(Double.parseDouble(Numbers.significant(mean, 2)));
      }
    }
    return hz;
  }

  /** The derived quantities that the free parameters change. */
  List<Derived> varying() {
    return varying;
  }

  /** The values of the others. */
  public Map<String, Double> constants() {
    return constants;
  }

  /** The frequency to which each in-band quantity refers. */
  public Map<String, Double> bandHz() {
    return bandHz;
  }

  @Override
  public List<String> names() {
    return Stream.concat(space.names().stream(), varying.stream().map(Derived::name)).toList();
  }

  @Override
  public List<double[]> of(List<double[]> coordinates, Workers workers) {
    List<double[]> columns = new ArrayList<>(Quantities.valuesOf(space).of(coordinates, workers));
    int rows = columns.get(0).length;
    columns.addAll(workers.map(varying.size(), unused -> new double[rows]));
    workers.forEach(
        (rows + CHUNK_ROWS - 1) / CHUNK_ROWS,
        chunk -> fill(columns, chunk * CHUNK_ROWS, Math.min(rows, (chunk + 1) * CHUNK_ROWS)));
    return columns;
  }

  private void fill(List<double[]> columns, int from, int to) {
    int[] places = space.free().stream().mapToInt(FreeParameter::index).toArray();
    double[][] all = columns.toArray(new double[0][]);
    double[] values = space.fixed().clone();
    for (int k = 0; k < varying.size(); k++) {
      ToDoubleFunction<double[]> function = varying.get(k).function().get();
      for (int row = from; row < to; row++) {
        for (int a = 0; a < places.length; a++) {
          values[places[a]] = all[a][row];
        }
        all[places.length + k][row] = function.applyAsDouble(values);
      }
    }
  }
}

package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.OmegaDensities;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Quantities;
import org.relicmc.model.Model;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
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
    this(observed.space());

    Experiment experiment = observed.experiment();
    double[] here = observed.likeliest();
    double[] best = observed.pilot().best();
    double[] nearby =
        space.values(Vectors.of(best.length, a -> best[a] + 1e-3 * Math.sqrt(a + 2.0)));
    double[] reference = experiment.truth().values().array(experiment.model().names()).orElse(here);
    for (SignalPart part : experiment.signal().parts()) {
      OptionalDouble hz = bestMeasuredHz(observed, part, reference);
      for (Derived derived :
          part.derived(hz.isPresent() ? hz : bestMeasuredHz(observed, part, here))) {
        ToDoubleFunction<double[]> function = derived.function().get();
        add(derived, function.applyAsDouble(here) != function.applyAsDouble(nearby), here);
        derived.bandHz().ifPresent(at -> bandHz.put(derived.name(), at));
      }
    }
    for (Defined defined : experiment.model().defined()) {
      add(defined.derived(), experiment.hypothesis().varies(defined), here);
    }
  }

  private void add(Derived derived, boolean varies, double[] values) {
    if (varies) {
      varying.add(derived);
    } else {
      constants.put(derived.name(), derived.function().get().applyAsDouble(values));
    }
  }

  /**
   * The mean of ln f weighted by a part's SNR², in the data set that sees the part best, to two
   * digits. There the errors of its amplitude and slope are about independent.
   */
  private static OptionalDouble bestMeasuredHz(
      ObservedExperiment observed, SignalPart part, double[] values) {
    double most = 0;
    OptionalDouble hz = OptionalDouble.empty();
    Model model = observed.experiment().model();
    Signal component = model.signal().only(part);
    for (int d : observed.experiment().where(DataSet::seesOmega)) {
      DataSet set = observed.experiment().dataSets().get(d);
      OmegaDensities bins = observed.observations().get(d).densities().orElse(null);
      double[] weights =
          bins == null
              ? set.squaredSnr(component, model, values).orElse(new double[0])
              : bins.weights(
                  component.omega(values, bins.hz()), model.signal().omega(values, bins.hz()));
      double total = Vectors.sum(weights);
      if (total > most) {
        most = total;
        double[] logHz = Vectors.map(set.measurement().hz(), Math::log);
        double mean = Math.exp(ArrayMath.dot(weights, logHz) / total);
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
    int[] indices = space.free().stream().mapToInt(FreeParameter::index).toArray();
    double[][] all = columns.toArray(new double[0][]);
    double[] values = space.fixed().clone();
    for (int k = 0; k < varying.size(); k++) {
      ToDoubleFunction<double[]> function = varying.get(k).function().get();
      for (int row = from; row < to; row++) {
        for (int a = 0; a < indices.length; a++) {
          values[indices[a]] = all[a][row];
        }
        all[indices.length + k][row] = function.applyAsDouble(values);
      }
    }
  }
}

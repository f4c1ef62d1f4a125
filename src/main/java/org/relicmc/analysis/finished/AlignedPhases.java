package org.relicmc.analysis.finished;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/**
 * Shifts the periodic parameters of finished runs by whole periods, so that they can be compared.
 */
public final class AlignedPhases {
  private AlignedPhases() {}

  /** The runs, with each periodic parameter as near as it can be to the first run that has it. */
  public static List<FinishedRun> of(List<FinishedRun> runs, Workers workers) {
    Map<String, Double> firstMeans = new HashMap<>();
    List<FinishedRun> aligned = new ArrayList<>();
    for (FinishedRun run : runs) {
      Map<String, Double> shifts = new HashMap<>();
      for (Column column : run.summary().samples().parameters()) {
        double mean = run.summary().samples().weights().mean(column.values());
        double first = firstMeans.computeIfAbsent(column.name(), name -> mean);
        circle(run, column.name())
            .map(circle -> circle.near(mean, first) - mean)
            .filter(shift -> shift != 0)
            .ifPresent(shift -> shifts.put(column.name(), shift));
      }
      aligned.add(shifts.isEmpty() ? run : shifted(run, shifts, workers));
    }
    return aligned;
  }

  private static Optional<Periodic> circle(FinishedRun run, String name) {
    return run.setup().stream()
        .flatMap(setup -> setup.experiment().space().free().stream())
        .filter(parameter -> parameter.name().equals(name) && parameter.prior() instanceof Periodic)
        .map(parameter -> (Periodic) parameter.prior())
        .findFirst();
  }

  private static FinishedRun shifted(FinishedRun run, Map<String, Double> shifts, Workers workers) {
    List<Column> columns = new ArrayList<>();
    for (Column column : run.summary().samples().columns()) {
      double shift = shifts.getOrDefault(column.name(), 0.0);
      double[] values = Vectors.map(column.values(), value -> value + shift);
      columns.add(
          new Column(shifted(column.variable(), shift), values, column.derived(), column.edges()));
    }
    Map<String, Double> truth = new HashMap<>(run.truth().byName());
    truth.replaceAll((name, value) -> value + shifts.getOrDefault(name, 0.0));
    return new FinishedRun(
        run.label(),
        Summary.of(run.summary().samples().with(columns), 0, workers),
        run.converged(),
        new Values(truth),
        run.forecast().map(forecast -> shifted(forecast, shifts)),
        run.setup(),
        run.evidence(),
        run.data());
  }

  private static Forecast shifted(Forecast forecast, Map<String, Double> shifts) {
    List<Variable> variables = new ArrayList<>(forecast.variables());
    double[] centre = forecast.centre().clone();
    for (int a = 0; a < centre.length; a++) {
      double shift = shifts.getOrDefault(variables.get(a).name(), 0.0);
      variables.set(a, shifted(variables.get(a), shift));
      centre[a] += shift;
    }
    return new Forecast(variables, centre, forecast.covariance());
  }

  private static Variable shifted(Variable old, double shift) {
    return new Variable(
        old.name(), old.label(), old.logarithmic(), old.minimum() + shift, old.maximum() + shift);
  }
}

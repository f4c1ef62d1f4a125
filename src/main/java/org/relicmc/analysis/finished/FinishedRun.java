package org.relicmc.analysis.finished;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Model;
import org.relicmc.support.Workers;

/**
 * Samples that were stored, with what their folder says of them.
 *
 * @param converged as the run itself judged, if it was ours
 * @param truth the injected values of those columns that have one
 * @param forecast of those columns that have one, on their axes
 * @param evidence unknown for another program's samples
 */
public record FinishedRun(
    String label,
    Summary summary,
    boolean converged,
    Values truth,
    Optional<Forecast> forecast,
    Optional<Setup> setup,
    Optional<Evidence> evidence,
    DataIdentity data) {
  /** The run's model and data, where they can still be read. */
  public record Setup(Experiment experiment, List<Observation> observations, double[] bestFit) {}

  public FinishedRun labelled(String other) {
    return new FinishedRun(other, summary, converged, truth, forecast, setup, evidence, data);
  }

  public Optional<Column> column(String name) {
    return summary.samples().column(name);
  }

  /** Whether a sampled parameter belongs only to a foreground or to the noise. */
  public boolean isNuisance(String name) {
    Model model = setup.map(known -> known.experiment.model()).orElse(null);
    if (model == null || !model.names().contains(name)) {
      return name.matches("(noise|galactic)_.*");
    }
    return !model.signal().sought().dependsOn(model.indexOf(name));
  }

  /** The names of its sampled parameters, those of the background first. */
  public List<String> parameters() {
    List<String> names = summary.samples().parameterNames();
    return names.stream().sorted(Comparator.comparing(this::isNuisance)).toList();
  }

  /** The corner of those of some quantities that it has, on their axes. */
  public Corner corner(List<Variable> variables, Workers workers) {
    List<Column> columns = new ArrayList<>();
    for (Variable wanted : variables) {
      column(wanted.name()).ifPresent(found -> columns.add(onAxis(found, wanted.logarithmic())));
    }
    return Corner.of(summary, columns, forecast.orElse(null), truth, workers);
  }

  private static Column onAxis(Column column, boolean logarithmic) {
    Variable old = column.variable();
    double minimum = logarithmic ? Math.max(0, old.minimum()) : old.minimum();
    Variable variable = new Variable(old.name(), old.label(), logarithmic, minimum, old.maximum());
    return new Column(variable, column.values(), column.derived(), column.edges());
  }

  /** Computes the posterior of Ω(f), if the run's setup is known and has a spectrum to draw. */
  public Optional<Function<OmegaBand.Request, OmegaBand>> omega() {
    Predicate<Setup> drawable = known -> OmegaBand.exists(known.experiment, known.observations);
    return setup.filter(drawable).map(known -> request -> omega(known, request));
  }

  private OmegaBand omega(Setup known, OmegaBand.Request request) {
    Experiment experiment = known.experiment;
    ParameterSpace space = experiment.space();
    SampleSet samples = summary.samples();
    List<Column> columns = space.names().stream().map(samples::required).toList();
    IntFunction<double[]> values = row -> space.withFree(a -> columns.get(a).values()[row]);
    return OmegaBand.of(
        experiment, known.observations, known.bestFit, samples.rows(), values, request);
  }
}

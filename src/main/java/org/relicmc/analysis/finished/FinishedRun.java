package org.relicmc.analysis.finished;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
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

  public Optional<SampleSet.Column> column(String name) {
    return summary.samples().column(name);
  }

  /** Whether a sampled parameter belongs only to a foreground or to the noise. */
  public boolean isNuisance(String name) {
    return setup
        .map(Setup::experiment)
        .filter(own -> own.model().names().contains(name))
        .map(own -> !own.signal().sought().owns(own.model().indexOf(name)))
        .orElse(name.matches("(noise|galactic)_.*"));
  }

  /** The names of its sampled parameters, those of the background first. */
  public List<String> parameters() {
    return summary.parameters().stream()
        .map(Summary.Entry::name)
        .sorted(Comparator.comparing(this::isNuisance))
        .toList();
  }

  /** The corner of those of some quantities that it has, on their axes. */
  public Corner corner(List<Variable> variables, Workers workers) {
    List<SampleSet.Column> columns =
        variables.stream()
            .flatMap(
                wanted ->
                    column(wanted.name())
                        .map(
                            own ->
                                new SampleSet.Column(
                                    new Variable(
                                        wanted.name(),
                                        own.variable().label(),
                                        wanted.logarithmic(),
                                        wanted.logarithmic()
                                            ? Math.max(0, own.variable().minimum())
                                            : own.variable().minimum(),
                                        own.variable().maximum()),
                                    own.values(),
                                    own.derived(),
                                    own.edges()))
                        .stream())
            .toList();
    return Corner.of(summary, columns, forecast.orElse(null), truth, workers);
  }

  /** Computes the posterior of Ω(f), if the run's setup is known and has a spectrum to draw. */
  public Optional<Supplier<OmegaBand>> omega() {
    return setup
        .filter(known -> OmegaBand.exists(known.experiment, known.observations))
        .map(
            known ->
                () -> {
                  ParameterSpace space = known.experiment.space();
                  List<double[]> columns =
                      space.names().stream()
                          .map(name -> column(name).orElseThrow().values())
                          .toList();
                  return OmegaBand.of(
                      known.experiment,
                      known.observations,
                      known.bestFit,
                      summary.samples().rows(),
                      row -> space.withFree(a -> columns.get(a)[row]));
                });
  }
}

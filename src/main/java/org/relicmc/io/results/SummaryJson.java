package org.relicmc.io.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.BestEstimate;
import org.relicmc.analysis.posterior.BestFit;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.ModelEvidence;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Marginal.Kind;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.Audit;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.io.text.Json;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.signal.Signal;
import org.relicmc.signal.emulation.Emulation;
import org.relicmc.support.Format;
import org.relicmc.support.Keys;
import org.relicmc.support.Numbers;

/** The contents of summary.json. Nothing in it depends on the clock, the threads or any path. */
public final class SummaryJson {
  public static final String FILE = "summary.json";

  private SummaryJson() {}

  /** The summary of a run. */
  public static Json of(Posterior posterior, List<String> explanation, List<String> warnings) {
    ModelEvidence evidence = posterior.evidence();
    PosteriorRun.Result result = posterior.result();
    Experiment experiment = posterior.experiment();
    Json json = start(posterior.summary());
    json.put("snr", posterior.snr()).put("snr_at", snrAt(experiment));
    addEvidence(json, "log_bayes_factor", evidence.bayesFactor());
    Signal signal = experiment.reference(posterior.bestFit()).signal();
    Json background = SnrJson.background(signal, posterior.background());
    if (background != null) {
      addEvidence(background, "log_bayes_factor", evidence.overForegrounds());
    }
    addEvidence(json.put("background", background), "log_evidence", evidence.evidence());
    json.put("evidence_converged", posterior.summary().converged());
    json.put("modes", posterior.modes().stream().map(m -> mode(m, experiment.space())).toList());
    json.put("sampler", sampler(result.chains(), posterior.summary().samples()));
    Json likelihood = new Json().put("method", result.compressed() ? "compressed" : "direct");
    likelihood.put("terms", result.terms()).put("nodes", result.nodes());
    likelihood.put("error", result.error()).put("rejected_errors", result.rejectedErrors());
    likelihood.put("emulation", result.emulation().map(SummaryJson::emulation).orElse(null));
    json.put("likelihood", likelihood.put("nan_calls", result.counts().failures()));
    Map<String, Double> fixed = new LinkedHashMap<>(experiment.hypothesis().fixed().byName());
    fixed.putAll(result.derived().constants());
    Optional<Posterior.Compared> compared = posterior.compared();
    Json fisher = compared.map(c -> FisherJson.of(c.fisher(), posterior.forecast())).orElse(null);
    Json comparison = ComparisonJson.of(compared.map(Posterior.Compared::comparison), explanation);
    comparison.put("measured_parameters", posterior.limits().measuredParameters());
    ComparisonJson.addPublished(comparison, compared.map(Posterior.Compared::published));
    addSamples(json, posterior.summary());
    json.put("fixed", fixed).put("injection", injection(experiment));
    json.put("bias", posterior.bias().map(SummaryJson::bias).orElse(null));
    json.put("band_frequency", result.derived().bandHz())
        .put("best_fit", bestFit(BestFit.of(posterior)));
    json.put("goodness_of_fit", GoodnessJson.of(posterior.goodness()));
    json.put("fisher", fisher).put("comparison", comparison);
    return json.put("assumptions", experiment.assumptions()).put("warnings", warnings);
  }

  /** The summary of a Fisher estimate alone. */
  public static Json of(BestEstimate found, List<String> warnings) {
    Experiment experiment = found.experiment();
    FisherResult fisher = found.fisher();
    Truth reference = experiment.reference(fisher.bestFit());
    return start()
        .put("snr", experiment.snr(reference).whole())
        .put("snr_at", snrAt(experiment))
        .put("background", SnrJson.background(reference.signal(), found.background()))
        .put("fixed", fisher.hypothesis().fixed().byName())
        .put("injection", injection(experiment))
        .put("bias", bias(found.bias()))
        .put("goodness_of_fit", GoodnessJson.of(found.goodness()))
        .put("fisher", FisherJson.of(fisher, fisher.forecast()))
        .put("assumptions", experiment.assumptions())
        .put("warnings", warnings);
  }

  /** The summary of anyone's chains. */
  public static Json of(
      Summary summary,
      @Nullable Comparison comparison,
      List<String> explanation,
      List<String> warnings) {
    Json json = addSamples(start(summary).put("sampler", layout(summary.samples())), summary);
    if (comparison != null) {
      json.put("comparison", ComparisonJson.of(Optional.of(comparison), explanation));
    }
    return json.put("warnings", warnings);
  }

  static Json start() {
    return new Json().put("format", Format.VERSION);
  }

  private static Json start(Summary summary) {
    return start().put("converged", summary.converged()).put("not_converged", summary.shortfalls());
  }

  static void addEvidence(Json json, String key, Evidence evidence) {
    json.put(key, evidence.logValue()).put(key + "_error", evidence.error());
  }

  private static Json emulation(Emulation.Check check) {
    return new Json().put("error", check.error()).put("frequency_error", check.frequencyError());
  }

  private static Json bestFit(BestFit best) {
    return new Json()
        .put("parameters", best.parameters().byName())
        .put("derived", best.derived().byName())
        .put("log_likelihood", best.logLikelihood());
  }

  private static Json mode(Mode mode, ParameterSpace space) {
    Json json = new Json().put("mass", mode.mass()).put("mass_error", mode.massError());
    json.put("copies", mode.copies()).put("plateau", mode.plateau());
    return json.put("place", Json.byName(space.names(), mode.values(space)));
  }

  /** The true values; null where the run gives none for what is free. */
  private static @Nullable Json injection(Experiment experiment) {
    Values values = experiment.trueValues();
    List<String> names = experiment.truth().model().names();
    return values.byName().isEmpty()
        ? null
        : Json.byName(names, i -> values.find(names.get(i)).orElse(Double.NaN));
  }

  private static Json bias(Bias bias) {
    Json json = new Json();
    for (Bias.Shift one : bias.shifts()) {
      Json values = new Json().put("truth", one.truth()).put("maximum", one.maximum());
      json.put(one.variable().name(), values.put("shift", one.shift()).put("sigmas", one.sigmas()));
    }
    return json;
  }

  private static String snrAt(Experiment experiment) {
    return experiment.quotesInjection() ? "injection" : "best-fit";
  }

  private static Json layout(SampleSet samples) {
    return new Json()
        .put("walkers", samples.walkers())
        .put("ensembles", samples.chains())
        .put("samples", samples.rows())
        .put("thin", samples.thin());
  }

  private static Json sampler(Chains chains, SampleSet samples) {
    Chains.Statistics statistics = chains.statistics();
    Audit audit = chains.audit().orElseThrow();
    return layout(samples)
        .put("burn_in_steps", statistics.burnInSteps())
        .put("steps", statistics.steps())
        .put("stuck_walkers_moved", statistics.rescuedWalkers())
        .put("acceptance", statistics.acceptance())
        .put("acceptance_by_move", statistics.acceptanceByMove())
        .put("pareto_k", audit.coverage().paretoK())
        .put("largest_weight", audit.coverage().largestWeight())
        .put("ess_log_likelihood", audit.logLikelihood().essBulk());
  }

  static Json addSamples(Json json, Summary summary) {
    Json parameters = new Json();
    Json derived = new Json();
    for (Summary.Entry entry : summary.entries()) {
      Json group = entry.column().derived() ? derived : parameters;
      group.put(entry.name(), entry(entry, summary.samples().thin()));
    }
    List<String> names = summary.samples().parameterNames();
    return json.put("parameters", parameters)
        .put("derived", derived)
        .put("correlation", Json.byName(names, Matrices.correlation(summary.covariance())));
  }

  private static Json entry(Summary.Entry entry, int thin) {
    Marginal marginal = entry.marginal();
    Diagnosis diagnosis = entry.diagnosis();
    Kind kind = marginal.kind();
    List<String> levels = Marginal.LEVELS.stream().map(Numbers::exact).toList();
    List<Double> interval = List.of(marginal.quantile(0.025), marginal.quantile(0.975));
    boolean upper = kind == Kind.UPPER_LIMIT || kind == Kind.UNCONSTRAINED;
    return new Json()
        .put("mean", marginal.mean())
        .put("sd", marginal.sd())
        .put("rhat", diagnosis.rhat())
        .put("ess_bulk", diagnosis.essBulk())
        .put("ess_tail", diagnosis.essTail())
        .put("tau", diagnosis.tau() * thin)
        .put("mcse_mean", entry.mcseMean())
        .put("quantiles", Json.byName(levels, marginal.quantiles()))
        .put("axis", marginal.variable().axis())
        .put("constraint", Keys.of(kind))
        .put("interval", kind == Kind.INTERVAL ? interval : null)
        .put("upper_limit", upper ? marginal.quantile(0.95) : Double.NaN)
        .put("lower_limit", kind == Kind.LOWER_LIMIT ? marginal.quantile(0.05) : Double.NaN)
        .put("mcse_limit", kind == Kind.INTERVAL ? Double.NaN : marginal.limitError());
  }
}

package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PublishedForecast;
import org.relicmc.support.Numbers;

/** The Fisher columns of a run's table, and the notes that say how they differ. */
public final class FisherColumns {
  /** The mark of an interval that fails. */
  static final String FAILS = " †";

  /** A greater factor is printed by its logarithm, since it can overflow. */
  private static final double WIDEST_FACTOR = 1e6;

  /**
   * A σ of a logarithm beyond this spans any prior many times, and says only that the estimate is
   * next to 0.
   */
  private static final double WIDEST_LOGARITHM = 100;

  private FisherColumns() {}

  private static boolean showsEveryPrior(Posterior run) {
    return run.fisher().peaked() && !run.published().fisher().priorLimited().isEmpty();
  }

  /** For each column's heading, the cell of a quantity by its name. */
  static Map<String, UnaryOperator<String>> of(Posterior run) {
    Map<String, UnaryOperator<String>> columns = new LinkedHashMap<>();
    if (run.compared().isEmpty()) {
      return columns;
    }
    FisherResult fisher = run.fisher();
    PublishedForecast published = run.published();
    List<String> failing = published.names(PublishedForecast.Interval::fails);
    UnaryOperator<String> mark = name -> failing.contains(name) ? FAILS : "";
    Forecast defined = fisher.hasGaussianPrior() ? DefinedForecast.of(fisher) : published.defined();
    columns.put(
        "Fisher, no prior",
        name ->
            cell(fisher, name, run.forecast(), defined, run.measured().alone())
                + (fisher.hasGaussianPrior() ? "" : mark.apply(name)));
    if (fisher.hasGaussianPrior()) {
      columns.put(
          "Fisher, Gaussian priors",
          name ->
              cell(published.fisher(), name, published.forecast(), published.defined())
                  + mark.apply(name));
    }
    if (showsEveryPrior(run)) {
      columns.put(
          "Fisher, prior as a Gaussian",
          name -> cell(name, fisher.forecastWithPrior(), run.measured().forecast()));
    }
    return columns;
  }

  /** What the mark means, and why a quantity has several Fisher errors. */
  public static List<String> notes(Posterior run) {
    List<String> notes = new ArrayList<>();
    if (run.compared().isEmpty()) {
      return notes;
    } else if (!run.published().names(PublishedForecast.Interval::fails).isEmpty()) {
      notes.add(
          FAILS.strip()
              + " Fisher's 95% interval"
              + (run.fisher().hasGaussianPrior() ? " with the Gaussian priors" : "")
              + " is not the posterior's.");
    }
    if (run.fisher().hasGaussianPrior()) {
      notes.add(
          "'Gaussian priors' fits again with those priors as measurements, as a paper's forecast"
              + " does.");
    }
    if (showsEveryPrior(run)) {
      notes.add(
          "'Prior as a Gaussian' stands a Gaussian of the same mean and variance in for every"
              + " prior, flat ones too.");
    }
    return notes;
  }

  private static String cell(FisherResult fisher, String name, Forecast... forecasts) {
    int a = fisher.names().indexOf(name);
    if (a < 0) {
      return cell(name, forecasts);
    } else if (!fisher.converged()) {
      return "no maximum";
    } else if (fisher.fit().bounds().contains(name)) {
      return Numbers.brief(fisher.estimate()[a]) + " (bound)";
    } else if (Double.isNaN(fisher.sigma()[a])) {
      return "not measured";
    }
    return fisher.peaked()
        ? cell(name, forecasts)
        : ResultTables.plusMinus(fisher.estimate()[a], fisher.sigma()[a]);
  }

  /**
   * From the first forecast that has it: value ± σ, or value ×/÷ factor where the error of a
   * logarithm is large.
   */
  private static String cell(String name, Forecast... forecasts) {
    Forecast forecast =
        Stream.of(forecasts).filter(some -> some.drawable(name) >= 0).findFirst().orElse(null);
    if (forecast == null) {
      return "";
    }
    int k = forecast.drawable(name);
    double sigma = forecast.sigma(k);
    if (!(forecast.variables().get(k).logarithmic()
        && sigma > Forecast.SKEWED
        && sigma < WIDEST_LOGARITHM)) {
      return ResultTables.plusMinus(forecast.linearCentre(k), forecast.linearSigma(k));
    }
    String factor =
        sigma > Math.log(WIDEST_FACTOR)
            ? "e^" + Numbers.significant(sigma, 2)
            : Numbers.significant(Math.exp(sigma), 3);
    return Numbers.significant(forecast.linearCentre(k), 3) + " ×/÷ " + factor;
  }
}

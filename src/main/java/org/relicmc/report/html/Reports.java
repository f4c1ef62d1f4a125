package org.relicmc.report.html;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.posterior.PublishedForecast;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Matrices;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.text.BiasText;
import org.relicmc.report.text.ChainText;
import org.relicmc.report.text.DetectionText;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.FisherColumns;
import org.relicmc.report.text.FisherTables;
import org.relicmc.report.text.GoodnessText;
import org.relicmc.report.text.ModeText;
import org.relicmc.report.text.ResultTables;
import org.relicmc.support.Numbers;

/** The reports of a run and of anyone's chains. Each opens with the answer. */
public final class Reports {
  private Reports() {}

  public static HtmlPage of(
      Posterior posterior, List<String> warnings, List<Picture> pictures, String settings) {
    Summary summary = posterior.summary();
    HtmlPage page = opening("relicmc: posterior", summary, posterior);
    page.paragraphs(FisherColumns.notes(posterior)).paragraph(DetectionText.detection(posterior));
    posterior.compared().ifPresent(both -> page.paragraphs(FisherTables.notes(both.fisher())));
    GoodnessText.line(posterior.goodness()).ifPresent(page::paragraph);
    ModeText.table(posterior).ifPresent(page::table);
    posterior
        .compared()
        .ifPresent(
            both ->
                page.banner(
                    both.published().comparison().reasons().isEmpty(),
                    String.join(". ", Explanation.verdictLines(posterior))));
    page.paragraph(String.join(" ", Explanation.of(posterior)));
    posterior.bias().flatMap(BiasText::table).ifPresent(page::table);
    posterior.bias().map(BiasText::sentences).ifPresent(page::paragraphs);
    page.paragraphs(posterior.experiment().assumptions());
    page.warnings(warnings).pictures(pictures);
    if (posterior.compared().isPresent()) {
      fisher(page, posterior);
    }
    return sampling(page, summary).paragraph(effort(posterior.result())).settings(settings);
  }

  public static HtmlPage of(
      Summary summary,
      @Nullable Comparison comparison,
      List<String> warnings,
      List<Picture> pictures,
      List<String> reading) {
    HtmlPage page = opening("relicmc: summary of chains", summary, null);
    if (comparison != null) {
      banner(page, comparison)
          .paragraph(String.join(" ", Explanation.of(comparison, summary.converged())));
    }
    page.warnings(warnings).pictures(pictures);
    if (comparison != null) {
      checks(page, comparison);
    }
    return sampling(page, summary).heading("Files").paragraphs(reading);
  }

  private static HtmlPage opening(String title, Summary summary, @Nullable Posterior run) {
    String verdict =
        summary.converged()
            ? "The chains converged."
            : "The chains did not converge. Do not quote these numbers.";
    HtmlPage page = new HtmlPage(title);
    page.banner(
        summary.converged(),
        summary.samples().independent() ? ChainText.verdict(summary) : verdict);
    page.table(ResultTables.constraints(summary, run));
    return summary.entries().size() > summary.parameters().size()
        ? page.paragraph("* derived")
        : page;
  }

  private static HtmlPage banner(HtmlPage page, Comparison comparison) {
    return page.banner(comparison.reasons().isEmpty(), Explanation.verdictLine(comparison));
  }

  private static void fisher(HtmlPage page, Posterior posterior) {
    FisherResult fisher = posterior.fisher();
    checks(page, posterior.comparison());
    List<String> names = fisher.hypothesis().space().names();
    page.heading("Fisher matrix")
        .paragraph(
            "Rank %s of %s, after %s Newton–Raphson iterations."
                .formatted(fisher.rank(), names.size(), fisher.iterations()))
        .table(
            FisherTables.estimates(
                fisher,
                posterior.forecast(),
                posterior.published().names(PublishedForecast.Interval::fails)))
        .paragraphs(FisherTables.errorNotes(fisher, posterior.forecast()))
        .table(ResultTables.correlations(names, fisher.correlation()))
        .table(FisherTables.combinations(fisher));
  }

  private static void checks(HtmlPage page, Comparison comparison) {
    page.heading("Fisher against sampling");
    check(page, "The likelihood alone", comparison.direct());
    check(page, "The same in the parameters' own units", comparison.ownUnits());
    check(page, "With every prior as a Gaussian", comparison.withPrior());
    check(
        page,
        "What the data measure"
            + (comparison.priorLimited().isEmpty() ? "" : ", with every prior as a Gaussian"),
        comparison.measured());
  }

  private static void check(HtmlPage page, String title, @Nullable GaussianCheck check) {
    if (check != null) {
      page.subheading(title + (check.agrees() ? ": agrees" : ": disagrees"))
          .table(ResultTables.check(check));
    }
  }

  private static HtmlPage sampling(HtmlPage page, Summary summary) {
    List<String> names = summary.parameters().stream().map(Summary.Entry::name).toList();
    return page.heading("Sampling")
        .table(ResultTables.diagnostics(summary))
        .table(ResultTables.correlations(names, Matrices.correlation(summary.covariance())));
  }

  private static String effort(PosteriorRun.Result result) {
    Chains.Statistics statistics = result.chains().statistics();
    String likelihood =
        result.compressed()
            ? "The likelihood's %s terms were compressed to %s, with an error in ln L of %s."
                .formatted(result.terms(), result.nodes(), Numbers.significant(result.error(), 2))
            : "The likelihood was summed directly.";
    return "%s ensembles of %s walkers took %s steps of burn-in and %s more, accepting %s%% of proposals. %s"
        .formatted(
            statistics.ensembles(),
            statistics.walkers(),
            statistics.burnInSteps(),
            statistics.steps(),
            Numbers.fixed(100 * statistics.acceptance(), 0),
            likelihood);
  }
}

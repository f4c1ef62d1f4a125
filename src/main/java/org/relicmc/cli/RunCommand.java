package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.MeasuredCombinations;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.io.chains.CovmatFile;
import org.relicmc.io.chains.GetDistFormat;
import org.relicmc.io.folder.Checkpoint;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.results.CornerFiles;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.io.text.Json;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.html.Reports;
import org.relicmc.report.plot.ChainPlots;
import org.relicmc.report.plot.OmegaPlot;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.RunPlots;
import org.relicmc.report.plot.SeriesPlot;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.FisherTables;
import org.relicmc.report.text.ResultTables;
import org.relicmc.report.text.SamplingText;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.Stopped;
import org.relicmc.support.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Samples the posterior, fits by Newton–Raphson, and compares the two. */
@Command(
    description = "Sample the posterior, fit by Newton-Raphson, and compare the two.",
    footer = {"", "Example:", "  relicmc run runs/lisa-segmented.yaml --set sampler.ess=50000"})
final class RunCommand implements Callable<Integer> {
  private static final long CHECKPOINT_NANOS = 2_000_000_000L;
  private static final long PROGRESS_NANOS = 250_000_000L;

  /** The most parameters in a corner plot; the pairs grow as the square. */
  static final int MOST_IN_CORNER = 12;

  @Mixin private RunOptions options;
  @Mixin private OutputOptions output;

  @Option(
      names = "--resume",
      description = "Carry on from the folder's checkpoint; a higher sampler.ess extends the run.")
  private boolean resume;

  @Override
  public Integer call() {
    RunFile run = options.read(output);
    run.requirePrior(List.of());
    run.requireData();
    Job job =
        RunOptions.job(
            "run",
            run,
            Map.of(),
            List.of(SummaryJson.FILE, "chain_1.txt", Checkpoint.FILE, HtmlPage.FILE),
            resume,
            output);
    try (OutputFolder folder = output.open(options.usualFolder(), job)) {
      long start = System.nanoTime();
      ObservedExperiment observed = new ObservedExperiment(run.experiment());
      PosteriorRun sampling = new PosteriorRun(observed, output.workers());
      Checkpoint checkpoint = new Checkpoint(folder);
      boolean restored = checkpoint.restore(sampling);
      if (resume && !restored) {
        output
            .console()
            .note(
                "There is no checkpoint in "
                    + folder.path()
                    + ", so the run starts from the beginning.");
      }
      PosteriorRun.Result result;
      double seconds;
      try (StopSignal stop = new StopSignal()) {
        result = sample(sampling, checkpoint, stop, run.experiment().sampler().ess());
        seconds = (System.nanoTime() - start) / 1e9;
        checkpoint.save(sampling);
      }
      Json provenance =
          Provenance.of("run", run.inputs())
              .put("threads", output.workers().threads())
              .put("resumed", restored);
      folder.write(
          Provenance.FILE,
          provenance
                  .put("sampling_seconds", seconds)
                  .put("likelihood_calls", result.counts().calls())
              ::writeTo);
      Posterior posterior = Posterior.of(observed, result, output.workers());
      write(folder, run, posterior);
      return posterior.summary().converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
  }

  private PosteriorRun.Result sample(
      PosteriorRun sampling, Checkpoint checkpoint, StopSignal stop, long ess) {
    Console console = output.console();
    long due = System.nanoTime() + CHECKPOINT_NANOS;
    try (ProgressMeter meter = new ProgressMeter(console, ess)) {
      while (true) {
        long pause = console.showsProgress() ? System.nanoTime() + PROGRESS_NANOS : due;
        Optional<PosteriorRun.Result> result =
            sampling.advance(() -> stop.requested() || System.nanoTime() - pause >= 0);
        if (result.isPresent()) {
          return result.get();
        }
        Progress progress = sampling.progress();
        meter.show("ESS (" + progress.phase() + ")", (long) progress.ess());
        long now = System.nanoTime();
        boolean stopping = stop.requested();
        if (stopping || now - due >= 0) {
          checkpoint.save(sampling);
          // A large state is saved less often, so that saving takes at most a tenth of the time.
          due = System.nanoTime() + Math.max(CHECKPOINT_NANOS, 10 * (System.nanoTime() - now));
        }
        if (stopping) {
          console.err().println("\nStopped. The checkpoint is saved; add --resume to carry on.");
          throw new Stopped();
        }
      }
    }
  }

  private void write(OutputFolder folder, RunFile run, Posterior posterior) {
    Workers workers = output.workers();
    Summary summary = posterior.summary();
    Optional<FisherResult> fisher = posterior.compared().map(Posterior.Compared::fisher);
    MeasuredCombinations measured = posterior.measured();
    List<String> warnings = RunOptions.warnings(run, Warnings.of(posterior));
    List<String> names = posterior.experiment().space().names();
    List<SampleSet.Column> shown =
        summary.samples().parameters().stream().limit(MOST_IN_CORNER).toList();
    Corner corner =
        Corner.of(
            summary,
            shown,
            fisher.map(FisherResult::forecast).orElse(null),
            posterior.truth(),
            workers);
    Corner measuredCorner =
        Corner.of(summary, measured.columns(), measured.forecast(), measured.truth(), workers);
    String settings = SettingsText.of(run.settings());

    GetDistFormat.write(
        folder, summary.samples().withLogarithms(), posterior.minusLogPosterior(), workers);
    CovmatFile.write(folder, "chain.covmat", names, summary.covariance());
    fisher.ifPresent(own -> CovmatFile.write(folder, "fisher.covmat", names, own.covariance()));
    CornerFiles.write(folder, summary, List.of(corner, measuredCorner), workers);
    folder.write(
        SummaryJson.FILE, SummaryJson.of(posterior, Explanation.of(posterior), warnings)::writeTo);
    folder.writeText("constraints.tex", ConstraintText.latexTable(summary));
    RunOptions.writeSettings(folder, run);
    folder.commit();
    print(posterior);
    if (shown.size() < names.size()) {
      output
          .console()
          .note(
              "The plots show the first %s of %s parameters; 'relicmc plot' draws others."
                  .formatted(shown.size(), names.size()));
    }
    List<Plot> plots = new ArrayList<>(ChainPlots.of(summary, shown, corner));
    plots.add(1, OmegaPlot.of(run.experiment().signal(), () -> OmegaBand.of(posterior)));
    Corner defined = posterior.definedCorner(MOST_IN_CORNER, workers);
    if (!defined.marginals().isEmpty()) {
      plots.add(1, RunPlots.defined(summary, defined));
    }
    if (!measured.columns().isEmpty()) {
      plots.add(
          1,
          RunPlots.measured(
              summary,
              measuredCorner,
              measured.eigenvectors().stream()
                  .map(one -> FisherTables.formula(posterior.fisher(), one))
                  .toList()));
    }
    plots.addAll(
        SeriesPlot.of(
            run.experiment(), run.experiment().signal(), posterior.bestFit(), "the best fit"));
    fisher.map(RunPlots::newtonRaphson).ifPresent(plots::add);
    folder.writeText(
        HtmlPage.FILE,
        Reports.of(posterior, warnings, output.draw(folder, plots), settings).toString());
    output.finish(folder);
  }

  private void print(Posterior posterior) {
    Console console = output.console();
    console.warn(Warnings.of(posterior));
    console.print(ResultTables.constraints(posterior.summary(), posterior));
    SamplingText.modes(posterior).ifPresent(console::print);
    console.print(
        List.of(
            (posterior.summary().converged() ? "Converged. " : "NOT CONVERGED. ")
                + ResultTables.detection(posterior)));
    posterior
        .compared()
        .ifPresent(compared -> console.print(FisherTables.notes(compared.fisher())));
    console.print(List.of(""));
    posterior
        .compared()
        .ifPresent(compared -> console.print(List.of(Reports.verdictLine(compared.comparison()))));
    console.print(Explanation.of(posterior));
  }
}

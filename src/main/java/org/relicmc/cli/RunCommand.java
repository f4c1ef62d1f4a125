package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.api.Session;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.io.chains.CovmatFile;
import org.relicmc.io.chains.GetDistFormat;
import org.relicmc.io.folder.Checkpoint;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.results.CornerFiles;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.io.text.Json;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.html.Reports;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.RunPlots;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.report.text.DetectionText;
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

  @Mixin private RunOptions options;
  @Mixin private OutputOptions output;

  @Option(
      names = "--resume",
      description = "Carry on from the folder's checkpoint; a higher sampler.ess extends the run.")
  private boolean resume;

  @Override
  public Integer call() {
    Session run = options.read(output);
    Supplier<PosteriorRun> sampling = run.sampling(output.workers());
    Job job =
        RunOptions.job(
            "run",
            run,
            Map.of(),
            List.of(SummaryJson.FILE, "chain_1.txt", Checkpoint.FILE, HtmlPage.FILE),
            resume,
            output);
    try (OutputFolder folder = output.open(options.usualFolder(), job)) {
      // The inputs may be edited while a long run samples.
      Json provenance =
          Provenance.of("run", run.file().inputs()).put("threads", output.workers().threads());
      Staged staged = sampleAndStage(run, sampling, folder, provenance);
      folder.commit();
      report(folder, run, staged);
      return staged.posterior.summary().converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
  }

  /** Results whose numbers are written, with what their report needs. */
  private record Staged(
      Posterior posterior, Corner corner, Corner measured, List<String> warnings) {}

  /** Samples, records how that went, and stages the results while the last checkpoint is saved. */
  private Staged sampleAndStage(
      Session run, Supplier<PosteriorRun> begin, OutputFolder folder, Json provenance) {
    long start = System.nanoTime();
    Workers workers = output.workers();
    PosteriorRun sampling = begin.get();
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
    try (StopSignal stop = new StopSignal()) {
      PosteriorRun.Result result =
          sample(sampling, checkpoint, stop, run.experiment().sampler().ess());
      provenance
          .put("resumed", restored)
          .put("sampling_seconds", (System.nanoTime() - start) / 1e9)
          .put("likelihood_calls", result.counts().calls() + sampling.otherCalls());
      folder.write(Provenance.FILE, provenance::writeTo);
      return workers.beside(
          () -> {
            checkpoint.save(sampling);
            stop.release();
          },
          () -> stage(folder, run, sampling.conclude(result)));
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
          // A large state is saved less often, so that saving takes about 1% of the time.
          due = System.nanoTime() + Math.max(CHECKPOINT_NANOS, 100 * (System.nanoTime() - now));
        }
        if (stopping) {
          console.err().println("\nStopped. The checkpoint is saved; add --resume to carry on.");
          throw new Stopped();
        }
      }
    }
  }

  private Staged stage(OutputFolder folder, Session run, Posterior posterior) {
    Workers workers = output.workers();
    return workers.beside(
        () ->
            GetDistFormat.write(
                folder, posterior.summary().samples(), posterior::minusLogPosterior, workers),
        () -> stageSummary(folder, run, posterior));
  }

  private Staged stageSummary(OutputFolder folder, Session run, Posterior posterior) {
    Workers workers = output.workers();
    Summary summary = posterior.summary();
    Staged staged =
        new Staged(
            posterior,
            posterior.corner(workers),
            posterior.measuredCorner(workers),
            RunOptions.warnings(run, Warnings.of(posterior)));
    CornerFiles.write(folder, summary, List.of(staged.corner, staged.measured), workers);
    List<String> names = posterior.experiment().space().names();
    CovmatFile.write(folder, "chain.covmat", names, summary.covariance());
    posterior
        .compared()
        .ifPresent(
            own -> CovmatFile.write(folder, "fisher.covmat", names, own.fisher().covariance()));
    folder.write(
        SummaryJson.FILE,
        SummaryJson.of(posterior, Explanation.of(posterior), staged.warnings)::writeTo);
    folder.writeText("constraints.tex", ConstraintText.latexTable(summary));
    RunOptions.writeSettings(folder, run);
    return staged;
  }

  private void report(OutputFolder folder, Session run, Staged staged) {
    Posterior posterior = staged.posterior;
    print(posterior);
    int parameters = posterior.experiment().space().dimension();
    if (parameters > Corner.MOST_COLUMNS) {
      output
          .console()
          .note(
              "The plots show the first %s of %s parameters; 'relicmc plot' draws others."
                  .formatted(Corner.MOST_COLUMNS, parameters));
    }
    List<Picture> pictures =
        output.draw(
            folder, () -> RunPlots.of(posterior, staged.corner, staged.measured, output.workers()));
    folder.writeText(
        HtmlPage.FILE,
        Reports.of(posterior, staged.warnings, pictures, SettingsText.of(run.settings().values()))
            .toString());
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
                + DetectionText.detection(posterior)));
    posterior
        .compared()
        .ifPresent(compared -> console.print(FisherTables.notes(compared.fisher())));
    console.print(List.of(""));
    posterior
        .compared()
        .ifPresent(
            compared -> console.print(List.of(Explanation.verdictLine(compared.comparison()))));
    console.print(Explanation.of(posterior));
  }
}

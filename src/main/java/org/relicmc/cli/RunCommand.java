package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.relicmc.analysis.Pilots;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.posterior.SampleSet;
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
import org.relicmc.io.results.FunctionFiles;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.io.text.Json;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.html.Reports;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.RunPlots;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.report.text.DetectionText;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.FisherColumns;
import org.relicmc.report.text.FisherTables;
import org.relicmc.report.text.GoodnessText;
import org.relicmc.report.text.ModeText;
import org.relicmc.report.text.ResultTables;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.Stopped;
import org.relicmc.support.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Samples the posterior, fits by Newton–Raphson, and compares the two. */
@Command(
    description = "Sample the posterior, fit by Newton-Raphson, and compare the two.",
    footer = "  relicmc run runs/lisa-segmented.yaml --set sampler.ess=50000")
final class RunCommand extends RunFileCommand {
  private static final long CHECKPOINT_NANOS = 2_000_000_000L;
  private static final long PROGRESS_NANOS = 250_000_000L;

  @Mixin private OutputOptions output;

  @Option(
      names = "--resume",
      description = "Carry on from the folder's checkpoint; a higher sampler.ess extends the run.")
  private boolean resume;

  /**
   * The check of the segments waits for the first checkpoint or the results, since it is far slower
   * in a cold JVM.
   */
  @Override
  List<String> firstWarnings(Session run) {
    return run.settingsWarnings();
  }

  @Override
  public Integer call() {
    Session run = read(output);
    Function<Pilots, PosteriorRun> sampling = run.sampling(output.workers());
    List<String> files = List.of(SummaryJson.FILE, "chain_1.txt", Checkpoint.FILE, HtmlPage.FILE);
    Job job = job("run", run, Map.of(), files, resume, output);
    try (OutputFolder folder = output.open(usualFolder(), job)) {
      Staged staged;
      try (ProgressMeter meter =
          new ProgressMeter(output.console(), "Evidence and summaries", Progress.OPEN)) {
        staged = sampleAndStage(run, sampling, folder, meter);
      }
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
      Session run, Function<Pilots, PosteriorRun> begin, OutputFolder folder, ProgressMeter meter) {
    Workers workers = output.workers();
    // The inputs may be edited while a long run samples.
    Json provenance = Provenance.of("run", run.file().inputs()).put("threads", workers.threads());
    long start = System.nanoTime();
    Checkpoint checkpoint = new Checkpoint(folder, new Pilots(meter::show));
    boolean restored = checkpoint.exists();
    if (resume && !restored) {
      String missing = "There is no checkpoint in " + folder.path();
      output.console().note(missing + ", so the run starts from the beginning.");
    }
    PosteriorRun sampling = checkpoint.restore(begin);
    try (StopSignal stop = new StopSignal(output.caller().cancellation())) {
      var result =
          sample(
              sampling, checkpoint, stop, run, meter, System.nanoTime() - start > CHECKPOINT_NANOS);
      meter.show(0);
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
          () -> stage(folder, run, run.conclude(sampling, result)));
    }
  }

  /** Samples to the end. After a long search, the first checkpoint is due at once. */
  private PosteriorRun.Result sample(
      PosteriorRun sampling,
      Checkpoint checkpoint,
      StopSignal stop,
      Session run,
      ProgressMeter meter,
      boolean searchedLong) {
    Console console = output.console();
    long due = System.nanoTime() + (searchedLong ? 0 : CHECKPOINT_NANOS);
    while (true) {
      long pause = console.showsProgress() ? System.nanoTime() + PROGRESS_NANOS : due;
      var result = sampling.advance(() -> stop.requested() || System.nanoTime() - pause >= 0);
      if (result.isPresent()) {
        return result.get();
      }
      meter.show(sampling.progress());
      long now = System.nanoTime();
      boolean stopping = stop.requested();
      if (stopping || now - due >= 0) {
        checkpoint.save(sampling);
        console.warn(run.warnings());
        // A large state is saved less often, so that saving takes about 1% of the time.
        due = System.nanoTime() + Math.max(CHECKPOINT_NANOS, 100 * (System.nanoTime() - now));
      }
      if (stopping) {
        console.err().println("\nStopped. The checkpoint is saved; add --resume to carry on.");
        throw new Stopped();
      }
    }
  }

  private Staged stage(OutputFolder folder, Session run, Posterior posterior) {
    Workers workers = output.workers();
    SampleSet samples = posterior.summary().samples();
    return workers.beside(
        () ->
            GetDistFormat.write(
                folder, samples, posterior::minusLogPosterior, posterior::logLikelihood, workers),
        () -> stageSummary(folder, run, posterior));
  }

  private Staged stageSummary(OutputFolder folder, Session run, Posterior posterior) {
    Workers workers = output.workers();
    Summary summary = posterior.summary();
    Corner corner = posterior.corner(workers);
    Corner measured = posterior.measuredCorner(workers);
    List<String> warnings = warnings(run, Warnings.of(posterior));
    CornerFiles.write(folder, summary, List.of(corner, measured), workers);
    CovmatFile.write(folder, "chain.covmat", run.names(), summary.covariance());
    if (posterior.compared().isPresent()) {
      CovmatFile.write(folder, "fisher.covmat", run.names(), posterior.fisher().covariance());
    }
    Json json = SummaryJson.of(posterior, Explanation.of(posterior), warnings);
    folder.write(SummaryJson.FILE, json::writeTo);
    folder.writeText("constraints.tex", ConstraintText.latexTable(summary));
    writeSettings(folder, run);
    FunctionFiles.write(folder, posterior);
    return new Staged(posterior, corner, measured, warnings);
  }

  private void report(OutputFolder folder, Session run, Staged staged) {
    Posterior posterior = staged.posterior;
    Console console = output.console();
    console.warn(run.warnings());
    print(posterior, console);
    if (run.names().size() > Corner.MOST_COLUMNS) {
      console.note(
          "The plots show the first %s of %s parameters; 'relicmc plot' draws others."
              .formatted(Corner.MOST_COLUMNS, run.names().size()));
    }
    Supplier<List<Plot>> plots =
        () -> RunPlots.of(posterior, staged.corner, staged.measured, output.workers());
    List<Picture> pictures = output.draw(folder, plots);
    String settings = SettingsText.of(run.settings().values());
    output.finish(folder, Reports.of(posterior, staged.warnings, pictures, settings));
  }

  private static void print(Posterior posterior, Console console) {
    console.warn(Warnings.of(posterior));
    console.print(ResultTables.constraints(posterior.summary(), posterior));
    console.print(FisherColumns.notes(posterior));
    ModeText.table(posterior).ifPresent(console::print);
    String status = posterior.summary().converged() ? "Converged. " : "NOT CONVERGED. ";
    console.print(status + DetectionText.detection(posterior));
    Optional<Posterior.Compared> compared = posterior.compared();
    compared.ifPresent(both -> console.print(FisherTables.notes(both.fisher())));
    GoodnessText.line(posterior.goodness()).ifPresent(console::print);
    console.print("");
    compared.ifPresent(both -> console.print(Explanation.verdictLines(posterior)));
    console.print(Explanation.of(posterior));
    posterior.bias().ifPresent(bias -> print(bias, console));
  }
}

package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.profile.ProfileResult;
import org.relicmc.api.Profile;
import org.relicmc.api.Session;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.ProfileJson;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.ProfilePlot;
import org.relicmc.report.text.ProfileText;
import org.relicmc.support.InputException;
import org.relicmc.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The profile likelihood of one parameter. */
@Command(
    description =
        "Compute the profile likelihood of one parameter, beside its posterior and Fisher's"
            + " parabola.",
    footer = "  relicmc profile runs/lisa-aet.yaml --parameter omega_ref")
final class ProfileCommand extends RunFileCommand {
  @Option(
      names = "--parameter",
      paramLabel = "NAME",
      description = "The free parameter to profile, across a range that is chosen for it.")
  private String parameter = "";

  @Option(
      names = "--grid",
      paramLabel = GridText.FORM,
      description = "The free parameter to profile, and its values.")
  private String grid = "";

  @Mixin private WidthOption width;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    double points = width.points(Plot.COLUMN);
    Session run = read(output);
    String gridText = GridText.joined(Stream.of(grid));
    Optional<ParameterGrid.Axis> axis =
        grid.isEmpty()
            ? Optional.empty()
            : Optional.of(GridText.axis(run.experiment().model(), gridText));
    String name =
        axis.map(given -> given.variable().name())
            .orElse(
                parameter.isEmpty() && run.names().size() == 1 ? run.names().get(0) : parameter);
    if (name.isEmpty() && !run.names().isEmpty()) {
      throw new InputException(
          "name the parameter with --parameter or --grid; the free ones are "
              + Words.list(run.names()));
    } else if (!parameter.isEmpty() && !parameter.equals(name)) {
      throw new InputException(
          "--parameter names " + parameter + " and --grid names " + name + "; give one of the two");
    }
    Supplier<Profile> profiling =
        run.profiling(
            name, axis.map(ParameterGrid.Axis::values).orElse(new double[0]), output.effort());
    Map<String, String> flags =
        axis.isEmpty() ? Map.of("--parameter", name) : Map.of("--grid", gridText);
    try (OutputFolder folder = open(run, flags, ProfileJson.FILE, output)) {
      Profile profile = profiling.get();
      ProfileResult result = profile.result();
      folder.writeTable("profile.csv", result.table());
      folder.write(
          ProfileJson.FILE,
          ProfileJson.of(result, ProfileText.doubts(result), warnings(run, profile.warnings()))
              ::writeTo);
      folder.commit();
      Console console = output.console();
      console.warn(profile.warnings());
      console.print(ProfileText.table(result));
      console.print(ProfileText.explanation(result));
      boolean logarithmic =
          axis.map(ParameterGrid.Axis::variable).orElse(result.parameter()).logarithmic();
      output.draw(folder, () -> List.of(ProfilePlot.of(result, logarithmic).printed(points)));
      return output.finish(folder);
    }
  }
}

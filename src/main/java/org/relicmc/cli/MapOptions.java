package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.campaign.FisherGrid;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.ForecastMaps;
import org.relicmc.report.plot.Plot;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a user chooses of a map of Fisher errors. None of it changes a number. */
final class MapOptions {
  private static final int MOST_PANELS = 12;
  private static final int USUAL_PANELS = 6;

  /** The names of these options. */
  private static final List<String> NAMES =
      List.of("--parameters", "--errors", "--levels", "--snr", "--width");

  /** How an error is shown. */
  enum Kind {
    RELATIVE,
    ABSOLUTE
  }

  @Option(
      names = "--parameters",
      split = ",",
      paramLabel = "NAME",
      description =
          "On a map: the parameters whose errors are drawn (default: those of the background).")
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = "--errors",
      paramLabel = "KIND",
      description =
          "On a map: relative or absolute (default: relative for a parameter that must be"
              + " positive).")
  private @Nullable Kind kind;

  @Option(
      names = "--levels",
      split = ",",
      paramLabel = "ERROR",
      description = "On a map: the errors that get a contour, as in 0.01,0.1,0.3.")
  private List<Double> levels = new ArrayList<>();

  @Option(
      names = "--snr",
      paramLabel = "SNR",
      description = "On a map: the SNR that gets the heavy contour (default: 3.29).")
  private double threshold = Detectability.defaultThreshold();

  @Mixin private WidthOption width;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  /** Refuses these options, and some others, where a command draws no map. */
  void requireUnused(String why, String... others) {
    Stream.concat(NAMES.stream(), Stream.of(others))
        .filter(spec.commandLine().getParseResult()::hasMatchedOption)
        .findFirst()
        .ifPresent(
            option -> {
              throw new InputException(option + " has no effect " + why);
            });
  }

  /** Checks the options against a grid, and gives the function that draws its forecasts. */
  Function<FisherGrid.Forecasts, Plot> plotter(FisherGrid map) {
    Experiment experiment = map.experiment();
    List<String> free = experiment.space().names();
    parameters.stream()
        .filter(name -> !free.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "--parameters: '"
                      + name
                      + "' is no free parameter"
                      + Suggestions.offer(name, free));
            });
    OutputOptions.within("the number of --parameters", parameters.size(), 0, MOST_PANELS);
    OutputOptions.within("the number of --levels", levels.size(), 0, ForecastMaps.MOST_LEVELS);
    levels.forEach(level -> ThresholdOptions.positive("--levels", level));
    ThresholdOptions.positive("--snr", threshold);
    List<String> shown =
        parameters.isEmpty() ? usual(experiment) : parameters.stream().distinct().toList();
    shown.stream()
        .filter(name -> kind == Kind.RELATIVE && !map.truth(0).withDefined().has(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "--errors relative: "
                      + name
                      + " has no true value; leave it out with --parameters");
            });
    double points = width.points(shown.size() > 1 ? Plot.PAGE : Plot.COLUMN);
    int columns = shown.size() > 1 && points > 1.5 * Plot.COLUMN ? 2 : 1;
    double[] chosen =
        levels.stream().mapToDouble(Double::doubleValue).sorted().distinct().toArray();
    return forecasts ->
        ForecastMaps.errors(
                map.grid(),
                shown.stream().map(name -> errors(map, forecasts, free.indexOf(name))).toList(),
                forecasts.snr(),
                threshold,
                chosen,
                columns)
            .printed(points);
  }

  /** The first free parameters of the background, or of the run if it has none. */
  private static List<String> usual(Experiment experiment) {
    List<String> names =
        experiment.space().free().stream()
            .filter(p -> experiment.signal().sought().dependsOn(p.index()))
            .map(FreeParameter::name)
            .toList();
    return (names.isEmpty() ? experiment.space().names() : names)
        .stream().limit(USUAL_PANELS).toList();
  }

  private ForecastMaps.Errors errors(FisherGrid map, FisherGrid.Forecasts forecasts, int position) {
    FreeParameter free = map.experiment().space().free().get(position);
    Variable variable = map.experiment().hypothesis().variables().get(position);
    double[] sigma = forecasts.sigma(position);
    double[] truth = map.trueValues(free.name());
    if (kind == null ? free.logarithmic() && !Double.isNaN(truth[0]) : kind == Kind.RELATIVE) {
      // A grid that crosses 0 may miss it by rounding.
      double rounding = 1e-12 * Math.max(0, -Vectors.min(truth));
      double[] size = Vectors.map(truth, value -> Math.abs(value) > rounding ? Math.abs(value) : 0);
      return new ForecastMaps.Errors(
          variable, true, Vectors.of(sigma.length, i -> sigma[i] / size[i]), 1);
    }
    return new ForecastMaps.Errors(
        variable, false, sigma, free.prior().quantile(0.999) - free.prior().quantile(0.001));
  }
}

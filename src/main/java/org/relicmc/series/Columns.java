package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.Field;
import org.relicmc.input.SeriesFile;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Matrices;
import org.relicmc.support.Unit;

/**
 * How the columns of a series' files make its time and its outputs. Columns count across all the
 * files.
 *
 * @param times those that hold the time, which must agree
 * @param inputs those from which the outputs are made
 * @param mixing for each output, its coefficient on each input
 * @param unsure whether three inputs with no names may be either A, E and T, as they are taken
 *     here, or X, Y and Z
 */
record Columns(
    int[] times, double secondsPerUnit, int[] inputs, double[][] mixing, boolean unsure) {
  static final List<String> ORTHOGONAL = List.of("A", "E", "T");
  static final List<String> CORNERS = List.of("X", "Y", "Z");

  private static final Field TIME = Field.of(Unit.SECONDS, "time", "t", "times", "gps", "gps_time");
  private static final String SKIPPED = "-";
  private static final Map<String, double[]> FROM_CORNERS =
      Map.of(
          "michelson",
          new double[] {1, 0, 0},
          "A",
          new double[] {-1 / Math.sqrt(2), 0, 1 / Math.sqrt(2)},
          "E",
          new double[] {1 / Math.sqrt(6), -2 / Math.sqrt(6), 1 / Math.sqrt(6)},
          "T",
          new double[] {1 / Math.sqrt(3), 1 / Math.sqrt(3), 1 / Math.sqrt(3)});

  static Columns of(SeriesKeys keys, SeriesSource source, Outputs outputs) {
    List<String> names = names(keys, source);
    int[] times = times(keys, source, names);
    int[] others =
        IntStream.range(0, names.size())
            .filter(
                c -> !names.get(c).equals(SKIPPED) && Arrays.stream(times).noneMatch(t -> t == c))
            .toArray();
    double unit = secondsPerUnit(source, times.length == 0 ? "" : names.get(times[0]));
    int count = outputs.names().size();
    boolean corners = !outputs.paired() && SeriesKeys.hasTdi(keys.detector(), outputs.names());
    boolean unnamed = Arrays.stream(others).allMatch(c -> names.get(c).isEmpty());
    Function<List<String>, int[]> find =
        wanted ->
            wanted.stream()
                .flatMapToInt(
                    name -> Arrays.stream(others).filter(c -> Field.of(name).matches(names.get(c))))
                .toArray();
    Predicate<List<String>> has =
        wanted -> wanted.stream().allMatch(name -> find.apply(List.of(name)).length == 1);
    if (!outputs.paired() && has.test(outputs.names())) {
      return new Columns(times, unit, find.apply(outputs.names()), identity(count), false);
    } else if (corners && has.test(CORNERS)) {
      return new Columns(times, unit, find.apply(CORNERS), fromCorners(outputs), false);
    } else if (corners
        && unnamed
        && others.length == 3
        && ORTHOGONAL.containsAll(outputs.names())) {
      return new Columns(
          times,
          unit,
          others,
          outputs.names().stream()
              .map(name -> identity(3)[ORTHOGONAL.indexOf(name)])
              .toArray(double[][]::new),
          true);
    }
    // One column of strain goes by many names, but not by that of another channel.
    boolean anyName =
        outputs.paired()
            || unnamed
            || (count == 1
                && Stream.concat(
                        keys.detector().channels().stream(),
                        Stream.of("X", "Y", "Z")
                            .filter(unused -> !outputs.names().equals(List.of("michelson"))))
                    .noneMatch(name -> has.test(List.of(name))));
    if (anyName && others.length == count) {
      if (count > 1 && unnamed && !outputs.paired()) {
        source.note("the columns are taken in order as " + String.join(", ", outputs.names()));
      }
      return new Columns(times, unit, others, identity(count), false);
    }
    throw source.error(
        "beside the time it needs %s, but it has %s; 'columns' names them in order, and '-' there skips one"
            .formatted(
                outputs.paired()
                    ? "a column for each of the two detectors"
                    : String.join(", ", outputs.names()) + (corners ? ", or X, Y and Z" : ""),
                unnamed
                    ? others.length + " column(s) with no name"
                    : Arrays.stream(others)
                        .mapToObj(names::get)
                        .collect(Collectors.joining(", "))));
  }

  /** These columns, with their three inputs taken as X, Y and Z. */
  Columns asCorners(Outputs outputs) {
    return new Columns(times, secondsPerUnit, inputs, fromCorners(outputs), false);
  }

  /** These columns, with each input as an output. */
  Columns unmixed() {
    return new Columns(times, secondsPerUnit, inputs, identity(inputs.length), false);
  }

  private static double[][] identity(int size) {
    return Matrices.of(size, (a, b) -> a == b ? 1 : 0);
  }

  private static double[][] fromCorners(Outputs outputs) {
    return outputs.names().stream().map(FROM_CORNERS::get).toArray(double[][]::new);
  }

  /** A file with no names starts with the time, unless the run gives the interval. */
  private static List<String> names(SeriesKeys keys, SeriesSource source) {
    List<String> names = new ArrayList<>();
    for (SeriesFile file : source.files()) {
      names.addAll(file.columns());
      if (keys.intervalSeconds().isEmpty()
          && file.columns().size() > 1
          && file.columns().stream().allMatch(String::isEmpty)) {
        names.set(names.size() - file.columns().size(), "time");
      }
    }
    if (!keys.columns().isEmpty() && keys.columns().size() != names.size()) {
      throw keys.options()
          .error(
              SeriesKeys.COLUMNS,
              "it names %s columns, but %s has %s"
                  .formatted(keys.columns().size(), source.name(), names.size()));
    }
    return keys.columns().isEmpty() ? names : keys.columns();
  }

  /** A capital T is the channel, unless it stands first and nothing else gives the time. */
  private static int[] times(SeriesKeys keys, SeriesSource source, List<String> names) {
    int[] times =
        IntStream.range(0, names.size())
            .filter(c -> TIME.matches(names.get(c)) && !names.get(c).matches("T\\b.*"))
            .toArray();
    if (times.length > 0 || keys.intervalSeconds().isPresent()) {
      return times;
    } else if (TIME.matches(names.get(0))) {
      return new int[] {0};
    }
    throw source.error(
        "it has no column 't' or 'time'; give 'sample_interval', the time between its rows");
  }

  private static double secondsPerUnit(SeriesSource source, String heading) {
    String unit = TIME.unitIn(heading);
    return unit.isEmpty()
        ? 1
        : TIME.sizeOf(unit)
            .orElseThrow(() -> source.error(Unit.SECONDS.unknown(unit, " for the time")));
  }
}

package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.Field;
import org.relicmc.input.SeriesFile;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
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
          "michelson", unit(1, 0, 0), "A", unit(-1, 0, 1), "E", unit(1, -2, 1), "T", unit(1, 1, 1));

  /** The vector scaled to length 1. */
  private static double[] unit(double... vector) {
    return Vectors.map(vector, x -> x / Math.sqrt(ArrayMath.dot(vector, vector)));
  }

  static Columns of(SeriesKeys keys, SeriesSource source, Outputs outputs) {
    List<String> names = names(keys, source);
    int[] times = times(keys, source, names);
    List<Integer> others = new ArrayList<>(IntStream.range(0, names.size()).boxed().toList());
    others.removeIf(c -> names.get(c).equals(SKIPPED) || IntStream.of(times).anyMatch(t -> t == c));
    int[] inOrder = others.stream().mapToInt(c -> c).toArray();
    double unit = secondsPerUnit(source, times.length == 0 ? "" : names.get(times[0]));
    List<String> wanted = outputs.names();
    boolean paired = outputs.paired();
    boolean corners = !paired && SeriesKeys.hasTdi(keys.detector(), wanted);
    boolean unnamed = others.stream().allMatch(c -> names.get(c).isEmpty());
    Function<String, IntStream> find =
        name -> Arrays.stream(inOrder).filter(c -> Field.of(name).matches(names.get(c)));
    Predicate<String> has = name -> find.apply(name).count() == 1;
    if (!paired && wanted.stream().allMatch(has)) {
      int[] inputs = wanted.stream().flatMapToInt(find).toArray();
      return new Columns(times, unit, inputs, identity(wanted.size()), false);
    } else if (corners && CORNERS.stream().allMatch(has)) {
      int[] inputs = CORNERS.stream().flatMapToInt(find).toArray();
      return new Columns(times, unit, inputs, fromCorners(outputs), false);
    } else if (corners && unnamed && others.size() == 3 && ORTHOGONAL.containsAll(wanted)) {
      Stream<double[]> mixing = wanted.stream().map(name -> identity(3)[ORTHOGONAL.indexOf(name)]);
      return new Columns(times, unit, inOrder, mixing.toArray(double[][]::new), true);
    }
    // One column of strain goes by many names, but not by that of another channel.
    boolean misnamed =
        keys.detector().channels().stream().anyMatch(has)
            || (!wanted.equals(List.of("michelson")) && CORNERS.stream().anyMatch(has));
    String listed = String.join(", ", wanted);
    if (others.size() == wanted.size()
        && (paired || unnamed || (wanted.size() == 1 && !misnamed))) {
      if (wanted.size() > 1 && unnamed && !paired) {
        source.note("the columns are taken in order as " + listed);
      }
      return new Columns(times, unit, inOrder, identity(wanted.size()), false);
    }
    String channels = listed + (corners ? ", or X, Y and Z" : "");
    String needed = paired ? "a column for each of the two detectors" : channels;
    String found = String.join(", ", others.stream().map(names::get).toList());
    throw source.error(
        "beside the time it needs %s, but it has %s; 'columns' names them in order, and '-' there skips one"
            .formatted(needed, unnamed ? others.size() + " column(s) with no name" : found));
  }

  /** These columns, with another known mixing of their inputs. */
  Columns mixedBy(double[][] coefficients) {
    return new Columns(times, secondsPerUnit, inputs, coefficients, false);
  }

  static double[][] identity(int size) {
    return Matrices.of(size, (a, b) -> a == b ? 1 : 0);
  }

  static double[][] fromCorners(Outputs outputs) {
    return outputs.names().stream().map(FROM_CORNERS::get).toArray(double[][]::new);
  }

  /** A file with no names starts with the time, unless the run gives the interval. */
  private static List<String> names(SeriesKeys keys, SeriesSource source) {
    List<String> names = new ArrayList<>();
    for (SeriesFile file : source.files()) {
      List<String> given = file.columns();
      names.addAll(given);
      boolean unnamed = given.stream().allMatch(String::isEmpty);
      if (keys.intervalSeconds().isEmpty() && given.size() > 1 && unnamed) {
        names.set(names.size() - given.size(), "time");
      }
    }
    int count = keys.columns().size();
    if (count > 0 && count != names.size()) {
      String cause =
          "it names " + count + " columns, but " + source.name() + " has " + names.size();
      throw keys.options().error(SeriesKeys.COLUMNS, cause);
    }
    return count == 0 ? names : keys.columns();
  }

  /** A capital T is the channel, unless it stands first and nothing else gives the time. */
  private static int[] times(SeriesKeys keys, SeriesSource source, List<String> names) {
    IntPredicate isTime = c -> TIME.matches(names.get(c)) && !names.get(c).matches("T\\b.*");
    int[] times = IntStream.range(0, names.size()).filter(isTime).toArray();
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
    OptionalDouble size = TIME.sizeOf(unit.isEmpty() ? "s" : unit);
    return size.orElseThrow(() -> source.error(Unit.SECONDS.unknown(unit, " for the time")));
  }
}

package org.relicmc.data;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Bounds;
import org.relicmc.series.SeriesKeys;
import org.relicmc.signal.Signal;

/**
 * A kind of data, under the name that the key {@code estimator} gives it.
 *
 * @param keys those that it may read, so that one given to another kind is said to have no effect
 * @param reader reads the keys that add parameters to the model, and leaves the rest for later
 */
public record DataKind(String name, Set<String> keys, Function<DataKeys, Unfinished> reader) {
  /** Some keys, and those of a time series. */
  public static Set<String> withSeries(String... keys) {
    return Stream.concat(Stream.of(keys), SeriesKeys.KEYS.stream()).collect(Collectors.toSet());
  }

  /** A data set whose remaining keys can be read once the model is whole. */
  @FunctionalInterface
  public interface Unfinished {
    DataSet finish(Setting setting);
  }

  /**
   * What a data set may ask of the run.
   *
   * @param ranges the values that each parameter is likely to take
   */
  public record Setting(
      Signal signal, List<Parameter> parameters, Bounds ranges, double[] injection) {}
}

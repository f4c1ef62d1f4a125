package org.relicmc.data;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.series.SeriesKeys;
import org.relicmc.signal.Spectrum;

/**
 * A kind of data, under the name that the key {@code estimator} gives it.
 *
 * @param keys those that it may read, so that one given to another kind is said to have no effect
 * @param reader reads the keys that add parameters to the model, and leaves the rest for later
 */
public record DataKind(String name, Set<String> keys, Function<DataKeys, Unfinished> reader) {
  /** The key that says where data come from; a kind without it has its data in other keys. */
  public static final String SOURCE = "source";

  /** The key that names the quantities which a data set measures, if it observes no sky. */
  public static final String OF = "of";

  /** Some keys that are separated by spaces, with {@code source} and those of a time series. */
  public static Set<String> withSeries(String keys) {
    Set<String> all = new HashSet<>(SeriesKeys.KEYS);
    all.addAll(List.of(keys.split(" ")));
    all.add(SOURCE);
    return all;
  }

  /** A data set whose remaining keys can be read once the model is whole. */
  @FunctionalInterface
  public interface Unfinished {
    /**
     * Reads those keys, and any table. Whatever must be computed, such as a grid or the reduction
     * of a time series, is left to the supplier, which is called once the whole run file is known
     * to be sound.
     */
    Supplier<DataSet> finish(Setting setting);
  }

  /**
   * What a data set may ask of the run while it is read: the fitted model, the values of its fixed
   * parameters, the truth, and the sharpest features that either signal can have in a band, in Ω
   * and in P_t.
   */
  public record Setting(
      Model model,
      Values fixed,
      Truth truth,
      Function<Band, List<Spectrum.Feature>> features,
      Function<Band, List<Spectrum.Feature>> tensorFeatures) {}
}

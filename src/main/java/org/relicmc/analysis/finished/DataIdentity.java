package org.relicmc.analysis.finished;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.relicmc.data.Observation;

/**
 * What tells whether two runs fitted the same data. Each list has a text for each data set, sorted,
 * and is empty where that is unknown.
 *
 * @param numbers from the data themselves, read or drawn again
 * @param files from the digests that the run recorded, if all its data were files
 */
public record DataIdentity(List<String> numbers, List<String> files) {
  public static final DataIdentity UNKNOWN = new DataIdentity(List.of(), List.of());

  /** The data of one set as a text, which two sets share only if their numbers are the same. */
  public static String of(Observation data) {
    return data.numbers().stream()
        .map(column -> String.valueOf(Arrays.hashCode(column)))
        .collect(Collectors.joining(" "));
  }

  /** Empty when nothing shows it either way. */
  public Optional<Boolean> isSameAs(DataIdentity other) {
    if (!numbers.isEmpty() && !other.numbers.isEmpty()) {
      return Optional.of(numbers.equals(other.numbers));
    }
    boolean known = !files.isEmpty() && !other.files.isEmpty();
    return known ? Optional.of(files.equals(other.files)) : Optional.empty();
  }
}

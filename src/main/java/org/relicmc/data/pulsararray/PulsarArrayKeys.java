package org.relicmc.data.pulsararray;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Options;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: pulsar-array}, and its file. */
public final class PulsarArrayKeys {
  private static final Set<String> KEYS =
      Set.of(DataKind.SOURCE, "pulsars", "timing_noise", "cadence", "duration", "bins");
  public static final DataKind KIND =
      new DataKind("pulsar-array", KEYS, keys -> setting -> read(keys));

  private PulsarArrayKeys() {}

  private static Supplier<DataSet> read(DataKeys keys) {
    Options options = keys.options();
    int pulsars = (int) options.whole("pulsars", 1, Limits.PULSARS);
    double scatter = seconds(options, "timing_noise", 0, 1e-2, "100 ns");
    double cadence = seconds(options, "cadence", 600, Double.POSITIVE_INFINITY, "14 d");
    double duration = seconds(options, "duration", 86_400, 1e3 * Unit.YEAR_SECONDS, "20 yr");
    int bins = (int) options.whole("bins", 2, Limits.PULSAR_BINS);
    if (bins > duration / (2 * cadence)) {
      String cause = "this cadence and duration give only %s bins below the Nyquist frequency";
      throw options.error("bins", cause.formatted((long) (duration / (2 * cadence))));
    }
    double[] hz = Vectors.of(bins, k -> (k + 1) / duration);

    options.warn(
        "this pulsar array has no red noise and no fit of a timing model, so it is optimistic; its"
            + " SNR counts the pulsars' own power as well as their correlations");
    Optional<double[]> powers = keys.file().map(file -> powers(file, hz, pulsars));
    return () -> {
      PulsarArray design = new PulsarArray(hz, pulsars, 2 * cadence * scatter * scatter);
      return new DataSet(design, keys.source(powers.map(design::observe)), Optional.empty());
    };
  }

  private static double seconds(
      Options options, String key, double least, double most, String example) {
    double seconds = options.positive(key, Unit.SECONDS);
    if (seconds < least || seconds > most) {
      throw options.error(
          key,
          "%s s is not that of a pulsar array; a bare number is seconds, so write the unit, as in '%s'"
              .formatted(Numbers.brief(seconds), example));
    }
    return seconds;
  }

  private static double[] powers(DataFile file, double[] hz, int pulsars) {
    List<Field> fields = new ArrayList<>(List.of(Field.FREQUENCY));
    IntStream.range(0, pulsars).forEach(mode -> fields.add(Field.of(PulsarArray.column(mode))));
    FrequencyRows rows;
    try (TableRows table = file.open()) {
      boolean sized = table.firstRow().size() == fields.size();
      boolean fits = table.header().isEmpty() ? sized : fields.stream().allMatch(table::names);
      if (!fits || table.names(Field.of(PulsarArray.column(pulsars)))) {
        throw file.error(
            "%s pulsars call for the columns frequency and mode_1 to mode_%s, as 'simulate' writes them; the file has %s columns"
                .formatted(pulsars, pulsars, table.firstRow().size()));
      }
      rows = FrequencyRows.read(file, table, table.bind(fields, file::note));
    }
    if (rows.size() != hz.length) {
      throw file.error("it has %s rows, but 'bins' is %s".formatted(rows.size(), hz.length));
    }
    for (int k = 0; k < hz.length; k++) {
      if (Math.abs(rows.hz()[k] / hz[k] - 1) > 1e-3) {
        throw rows.error(
            k,
            "this duration puts bin %s at %s Hz, and not at %s"
                .formatted(k + 1, Numbers.brief(hz[k]), Numbers.brief(rows.hz()[k])));
      }
    }
    for (int column = 1; column <= pulsars; column++) {
      rows.require(column, p -> p > 0 && Double.isFinite(p), "a power must be finite and above 0");
    }
    List<double[]> columns = rows.used().columns();
    return Vectors.of(pulsars * hz.length, i -> columns.get(1 + i % pulsars)[i / pulsars]);
  }
}

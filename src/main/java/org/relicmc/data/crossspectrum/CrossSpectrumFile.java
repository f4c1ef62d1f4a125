package org.relicmc.data.crossspectrum;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.DataFile;
import org.relicmc.input.Description;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.Heading;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** A published cross-spectrum, as the columns frequency, C and σ, less its notched rows. */
public final class CrossSpectrumFile {
  private static final List<Field> FIELDS =
      List.of(
          Field.FREQUENCY,
          Field.of("c", "c_f", "y", "point_estimate"),
          Field.of("sigma", "σ", "sigma_f"),
          Field.of("mask", "frequency_mask").optional());

  private static final Field VARIANCE = Field.of("variance", "var", "sigma2");

  private static final String SIGMA = "(?:\\\\?sig|σ|err|std|sd|unc)";
  private static final String FACTOR =
      "(?<![\\w.])(?:[2-9](?:\\.\\d+)?|1\\.\\d*[1-9]\\d*|two|twice|three)";

  /** Headings such as 2*sigma, two_sigma, sigma x 2 and err_95. */
  private static final Pattern MULTIPLE =
      Pattern.compile(
          "(?i)%1$s[\\s*x×·_-]*%2$s|%2$s.*(?:(?<!\\*)[*x×·]\\s*%1$s|(?<![\\d.])9[059](?!\\d))|9[059]\\s*%%"
              .formatted(FACTOR, SIGMA));

  /** Headings such as sigma(f)^2, 1/sigma and weight. */
  private static final Pattern POWER =
      Pattern.compile("(?i)" + SIGMA + ".*(?:\\^|\\*\\*|²)|^1\\s*/|^(?:weights?|ivar|inv)");

  private static final Pattern ESTIMATE =
      Pattern.compile("(?i)omega|Ω|estimat|value|mean|signal|data|spectrum|cross|^[cy](?![a-z])");

  private static final Pattern NO_SIGMA =
      Pattern.compile(
          "(?i)limit|upper|lower|snr|relative|rel_|fraction|percent|^im(?:ag\\w*)?(?![a-z])");

  private static final Pattern HUBBLE =
      Pattern.compile(
          "\\bH_?\\{?0\\}?\\s*[=:]\\s*(\\d{2,3}(?:\\.\\d+)?)(?![\\d.]|\\s*\\*?\\s*h\\b)");

  private CrossSpectrumFile() {}

  /**
   * What a pygwb archive does not record.
   *
   * @param alpha its spectra are divided by (f / referenceHz) to this power
   * @param grid the first and last frequency and the step, for an archive without frequencies
   */
  public record Weighting(double alpha, double referenceHz, double @Nullable [] grid) {}

  /** Reads a text table, whose values the run takes as Ω for an H0 in km/s/Mpc. */
  public static FrequencyRows table(DataFile file, DoubleSupplier hubble) {
    try (TableRows table = file.open()) {
      List<String> header = table.header();
      List<Heading> headings = Heading.of(table);
      Optional<List<TableRows.Column>> moved = outOfOrder(table, headings);
      Stream<String> named = header.stream().filter(FIELDS.get(2)::matches);
      Stream.concat(named, header.stream().skip(moved.map(c -> c.get(2).index()).orElse(2)))
          .findFirst()
          .ifPresent(heading -> requireOneSigma(file, heading));
      if (table.names(VARIANCE) && !table.names(FIELDS.get(2))) {
        throw table.lacks(FIELDS);
      }
      List<TableRows.Column> columns = moved.orElseGet(() -> table.bind(FIELDS, file::note));
      if (moved.isPresent()) {
        List<String> read =
            columns.stream()
                .map(c -> "column " + (c.index() + 1) + " is " + c.field().name())
                .toList();
        file.note(file.name() + ": " + String.join(", ", read));
      }
      Description description = new Description(file, table);
      description.checkFrequency(headings.get(columns.get(0).index()));
      checkQuantity(file, description, headings.get(columns.get(1).index()), hubble);
      checkHubble(file, table, hubble);
      Heading third = headings.get(columns.get(2).index());
      if (NO_SIGMA.matcher(third.text()).find()
          || (isEstimate(third) && !isEstimate(headings.get(columns.get(1).index())))) {
        file.warn(
            "the column '"
                + third.text()
                + "' is taken as sigma, the standard deviation of C in its units; if it is that,"
                + " name it sigma");
      }
      return unnotched(FrequencyRows.read(file, table, columns));
    }
  }

  /** The columns, if headings in other words than the usual ones show another order. */
  private static Optional<List<TableRows.Column>> outOfOrder(
      TableRows table, List<Heading> headings) {
    List<IntPredicate> roles =
        List.of(
            c -> headings.get(c).isFrequency() || (c == 0 && headings.get(0).text().isEmpty()),
            c -> isEstimate(headings.get(c)),
            c -> headings.get(c).isSpread(),
            c -> FIELDS.get(3).matches(headings.get(c).text()));

    int[][] found =
        roles.stream()
            .map(role -> IntStream.range(0, headings.size()).filter(role).toArray())
            .toArray(int[][]::new);
    int[] indices = Stream.of(found).flatMapToInt(IntStream::of).distinct().toArray();
    if (FIELDS.subList(0, 3).stream().allMatch(table::names)
        || IntStream.range(0, 3).anyMatch(f -> found[f].length != 1)
        || indices.length != 3 + Math.min(1, found[3].length)
        || (indices[0] == 0 && indices[1] == 1 && indices[2] == 2)) {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.range(0, indices.length)
            .mapToObj(f -> table.column(FIELDS.get(f), indices[f]))
            .toList());
  }

  private static boolean isEstimate(Heading heading) {
    return ESTIMATE.matcher(heading.text()).find() && !heading.isSpread();
  }

  /** h²Ω is Ω for H0 = 100 km/s/Mpc. */
  private static void checkQuantity(
      DataFile file, Description description, Heading heading, DoubleSupplier hubble) {
    CurveQuantity other =
        description.otherThan(CurveQuantity.OMEGA, heading).orElse(CurveQuantity.OMEGA);
    boolean timesH2 = other == CurveQuantity.H2_OMEGA;
    if (other != CurveQuantity.OMEGA && !(timesH2 && hubble.getAsDouble() == 100)) {
      file.warn(
          "%s of %s, but the run takes C and sigma as Omega; if they hold the former, %s"
              .formatted(
                  heading.quantities().contains(other)
                      ? "its heading '" + heading.text() + "' speaks"
                      : "its comments or its name speak",
                  other.words,
                  timesH2 ? "give this data set 'hubble: 100'" : "convert them"));
    }
  }

  /** The values of H0 that are in use for one cosmology differ by under 1%. */
  private static void checkHubble(DataFile file, TableRows table, DoubleSupplier hubble) {
    double[] stated =
        table.remarks().stream()
            .flatMap(text -> HUBBLE.matcher(text).results())
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .toArray();
    if (stated.length > 0
        && Arrays.stream(stated).allMatch(h0 -> Math.abs(h0 / hubble.getAsDouble() - 1) > 0.01)) {
      file.warn(
          "its comments give H0 = %1$s, but the run takes C and sigma as Omega for H0 = %2$s; give this data set 'hubble: %1$s'"
              .formatted(Numbers.exact(stated[0]), Numbers.exact(hubble.getAsDouble())));
    }
  }

  private static void requireOneSigma(DataFile file, String heading) {
    String cause =
        "the column '%s' looks like %s; give one standard deviation, under the name sigma";
    if (MULTIPLE.matcher(heading).find()) {
      throw file.error(cause.formatted(heading, "a multiple of sigma"));
    } else if (POWER.matcher(heading).find()) {
      throw file.error(
          cause.formatted(heading, "a power of sigma, such as a variance or a weight"));
    }
  }

  /** Reads pygwb's point estimate and σ spectra, and undoes their weighting. */
  public static FrequencyRows pygwb(DataFile file, Weighting weighting) {
    Map<String, double[]> arrays =
        file.arrays(
            Set.of("frequencies", "frequency_mask", "point_estimate_spectrum", "sigma_spectrum"));
    double[] estimate = arrays.get("point_estimate_spectrum");
    double[] sigma = arrays.get("sigma_spectrum");
    if (estimate == null || sigma == null) {
      throw file.error("expected the arrays point_estimate_spectrum and sigma_spectrum");
    }
    double[] hz = frequencies(file, arrays.get("frequencies"), weighting.grid(), sigma.length);
    double[] mask = arrays.getOrDefault("frequency_mask", Vectors.filled(hz.length, 1));
    if (Stream.of(estimate, sigma, mask).anyMatch(array -> array.length != hz.length)) {
      throw file.error("its arrays differ in length");
    }
    double[] factor =
        Vectors.map(hz, f -> f > 0 ? Math.pow(f / weighting.referenceHz(), weighting.alpha()) : 1);
    double[] c = Vectors.of(hz.length, i -> estimate[i] * factor[i]);
    double[] error = Vectors.of(hz.length, i -> sigma[i] * factor[i]);
    return unnotched(
        FrequencyRows.sorted(file, List.of(hz, c, error, mask), new double[hz.length]));
  }

  private static double[] frequencies(
      DataFile file, double @Nullable [] stored, double @Nullable [] grid, int count) {
    if (stored != null && grid != null) {
      throw file.error("it has its own frequencies, so the key 'frequencies' would have no effect");
    } else if (stored != null) {
      return stored;
    } else if (grid == null) {
      throw file.error(
          "it has no frequencies; give them in the run file, as 'frequencies: [first, last,"
              + " step]'");
    }
    double given = (grid[1] - grid[0]) / grid[2] + 1;
    if (Math.abs(given - count) > 0.01) {
      throw file.error(
          "it has " + count + " values, but 'frequencies' gives " + Numbers.exact(given));
    }
    return Vectors.of(count, i -> grid[0] + i * grid[2]);
  }

  private static FrequencyRows unnotched(FrequencyRows all) {
    boolean masked = all.columns().size() > 3;
    if (masked) {
      all.require(3, m -> m == 0 || m == 1, "the fourth column is a mask, and must be 0 or 1");
    }
    double[] estimate = all.columns().get(1);
    double[] sigma = all.columns().get(2);
    IntPredicate unmasked = i -> !masked || all.columns().get(3)[i] == 1;
    IntPredicate known =
        i -> sigma[i] < 0 || (Double.isFinite(sigma[i]) && !Double.isNaN(estimate[i]));
    FrequencyRows rows =
        all.keep(unmasked.and(known), "notched (masked, nan, or an infinite sigma)");
    rows.require(0, f -> f > 0, "the frequency must be above 0");
    rows.require(1, Double::isFinite, "C must be finite");
    rows.require(2, s -> s > 0, "sigma must be above 0");
    return rows;
  }
}

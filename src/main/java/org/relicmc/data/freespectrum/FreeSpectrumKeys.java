package org.relicmc.data.freespectrum;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.DataSource;
import org.relicmc.input.DataFile;
import org.relicmc.input.NumericArray;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.Numbers;

/** Reads a data set of {@code estimator: free-spectrum}, and its folder in ceffyl's format. */
public final class FreeSpectrumKeys {
  public static final DataKind KIND =
      new DataKind(
          "free-spectrum", Set.of(DataKind.SOURCE, "bins"), keys -> setting -> read(keys, setting));

  private static final List<String> FILES = List.of("freqs.npy", "log10rhogrid.npy", "density.npy");

  /** Published densities integrate to 1 within 1%; on a wrong grid they miss by 1/3 or more. */
  private static final double MASS_TOLERANCE = 0.1;

  private FreeSpectrumKeys() {}

  private static Supplier<DataSet> read(DataKeys keys, DataKind.Setting setting) {
    Options options = keys.options();
    String cause =
        "a free spectrum holds no model of the noise, so it cannot be simulated; for a forecast,"
            + " use 'estimator: pulsar-array'";
    DataFile folder = keys.file().orElseThrow(() -> options.error("source", cause));
    List<NumericArray> arrays = folder.arrayFiles(FILES);
    double[] allHz = ascending(folder, 0, arrays.get(0), 1e-12, 1e-4, "frequencies in Hz");
    double[] grid = ascending(folder, 1, arrays.get(1), -40, 10, "values of log10 of ρ in seconds");
    NumericArray density = arrays.get(2);
    requireShape(folder, density, allHz.length, grid.length);
    options.require(
        options.has("bins"),
        "estimator",
        "a free spectrum needs 'bins': how many of its %s frequencies to use, from the lowest. The result depends on it; NANOGrav's 15-year analysis uses 14"
            .formatted(allHz.length));
    double[] hz = Arrays.copyOf(allHz, (int) options.whole("bins", 1, allHz.length));
    double[][] rows = new double[hz.length][];
    Arrays.setAll(rows, bin -> row(folder, density, bin, grid.length));
    Cosmology cosmology = setting.model().signal().cosmology();
    // ρ² = S_r/T, and the first frequency is 1/T.
    double[] unitLevel =
        Vectors.map(hz, f -> Math.log10(cosmology.residualPowerPerOmega(f) * hz[0]) / 2);
    BinDensities bins = new BinDensities(hz, grid, rows, unitLevel);
    checkMasses(options, folder, bins);
    warnOfSpacing(options, folder, allHz);
    folder.use(Stream.concat(Stream.of(hz, grid), Arrays.stream(rows)).toList());

    FreeSpectrum design = new FreeSpectrum(bins);
    return () -> new DataSet(design, new DataSource.Stored(design), Optional.empty());
  }

  private static double[] ascending(
      DataFile folder, int file, NumericArray array, double least, double most, String meaning) {
    double[] values = array.values();
    if (values.length < file + 1 || !array.shape().contains(values.length)) {
      String cause = "%s must be a list of %s, but its shape is %s";
      throw folder.error(cause.formatted(FILES.get(file), meaning, array.shapeText()));
    }
    for (int i = 0; i < values.length; i++) {
      if (!(values[i] > (i == 0 ? least : values[i - 1]) && values[i] < most)) {
        String range = Numbers.brief(least) + " and " + Numbers.brief(most);
        throw folder.error(
            "%s must hold ascending %s, between %s, but value %s is %s"
                .formatted(FILES.get(file), meaning, range, i + 1, Numbers.brief(values[i])));
      }
    }
    return values;
  }

  private static void requireShape(DataFile folder, NumericArray density, int bins, int grid) {
    List<Integer> shape = density.shape();
    if (shape.size() == 3 && shape.get(0) > 1 && shape.subList(1, 3).equals(List.of(bins, grid))) {
      throw folder.error(
          "density.npy holds the spectra of %s separate pulsars; only one spectrum of the whole array can be refitted"
              .formatted(shape.get(0)));
    } else if (!shape.equals(List.of(1, bins, grid)) && !shape.equals(List.of(bins, grid))) {
      throw folder.error(
          "the files do not belong together: density.npy has the shape %s, but freqs.npy and log10rhogrid.npy call for (1, %s, %s)"
              .formatted(density.shapeText(), bins, grid));
    }
  }

  private static double[] row(DataFile folder, NumericArray density, int bin, int length) {
    double[] row = Arrays.copyOfRange(density.values(), bin * length, (bin + 1) * length);
    for (int i = 0; i < length; i++) {
      if (row[i] > -BinDensities.FLOOR) {
        String cause = "density.npy is damaged: bin %s has the ln density %s";
        throw folder.error(cause.formatted(bin + 1, Numbers.brief(row[i])));
      }
      row[i] = Double.isFinite(row[i]) ? row[i] : BinDensities.FLOOR;
    }
    return row;
  }

  /** Only the integral shows a grid from another folder, or densities that are not logarithms. */
  private static void checkMasses(Options options, DataFile folder, BinDensities bins) {
    double[] masses = Vectors.of(bins.hz().length, bin -> bins.integral(bin, level -> 1));
    double usual = Vectors.median(masses);
    if (Math.abs(usual - 1) > MASS_TOLERANCE) {
      String cause =
          Vectors.min(bins.logDensity()[0]) >= 0
              ? "density.npy must hold their natural logarithm"
              : "log10rhogrid.npy is of another spectrum, or density.npy is not ln of a normalised"
                  + " density";
      throw folder.error(
          "the densities integrate to %s over the grid, and not to 1: %s"
              .formatted(Numbers.significant(usual, 3), cause));
    }
    IntStream off =
        IntStream.range(0, masses.length).filter(bin -> Math.abs(masses[bin] - 1) > MASS_TOLERANCE);
    List<String> odd = off.mapToObj(b -> Numbers.brief(masses[b]) + " in bin " + (b + 1)).toList();
    if (!odd.isEmpty()) {
      options.warn(
          "%s: density.npy may be damaged, since a density should integrate to 1, and gives %s"
              .formatted(folder.name(), String.join(", ", odd)));
    }
  }

  private static void warnOfSpacing(Options options, DataFile folder, double[] hz) {
    double[] slips = Vectors.of(hz.length, k -> Math.abs(hz[k] / hz[0] / (k + 1) - 1));
    if (Vectors.max(slips) > 1e-4) {
      options.warn(
          "%s: the frequencies are not multiples of the first, by up to %s%%. They are used as they are, with the first as 1/T; if that is a slip in the file, it shifts the amplitude"
              .formatted(folder.name(), Numbers.significant(100 * Vectors.max(slips), 2)));
    }
  }
}

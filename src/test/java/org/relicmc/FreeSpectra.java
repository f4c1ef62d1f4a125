package org.relicmc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.relicmc.numerics.Vectors;

/** Folders in ceffyl's format, with densities whose posterior has a closed form. */
public final class FreeSpectra {
  public static final double SPAN_SECONDS = 5e8;
  public static final int BINS = 16;
  public static final double[] HZ = Vectors.of(BINS, k -> (k + 1) / SPAN_SECONDS);
  public static final double[] GRID = Vectors.linear(-15, -3, 2401);
  public static final double LOG10_A = -14.2;
  public static final double GAMMA = 3.2;

  private FreeSpectra() {}

  /** log10 ρ by the pulsar timers' own formula: ρ² = A² f^−γ yr^(3 − γ) / (12 π² T). */
  public static double level(int bin, double log10A, double gamma) {
    double year = 365.25 * 86_400;
    return Math.log10(
            Math.pow(100, log10A)
                * Math.pow(HZ[bin] * year, -gamma)
                * Math.pow(year, 3)
                / (12 * Math.PI * Math.PI * SPAN_SECONDS))
        / 2;
  }

  public static double sigma(int bin) {
    return 0.15 + 0.03 * bin;
  }

  /** ln of a Gaussian in each bin, about the power law. */
  public static double[] gaussians() {
    return Vectors.of(
        BINS * GRID.length,
        i -> {
          int bin = i / GRID.length;
          return Math.max(
              -36,
              Closeness.logNormal(
                  GRID[i % GRID.length], level(bin, LOG10_A, GAMMA), sigma(bin) * sigma(bin)));
        });
  }

  public static Path write(Path folder, double[] logDensity) throws IOException {
    Files.createDirectories(folder);
    Tables.saveNumpy(folder.resolve("freqs.npy"), BINS + ",", HZ);
    Tables.saveNumpy(folder.resolve("log10rhogrid.npy"), GRID.length + ",", GRID);
    Tables.saveNumpy(folder.resolve("density.npy"), "1, " + BINS + ", " + GRID.length, logDensity);
    return folder;
  }
}

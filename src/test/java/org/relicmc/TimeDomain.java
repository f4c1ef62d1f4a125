package org.relicmc;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.io.series.NumpySeries;
import org.relicmc.numerics.Vectors;

/**
 * Series that are made sample by sample, with no Fourier transform. The noise is white, plus white
 * noise summed twice, as a test mass gives; the signal is white noise summed once, so that Ω rises
 * as f.
 */
public final class TimeDomain {
  public static final double STEP = 10;
  public static final double DAY = 86_400;

  /** Ω at 1 mHz. */
  public static final double OMEGA = 2e-10;

  /** The noise of a toy detector, in 1/Hz: this, times 1 + (KNEE/f)^4 for long waves. */
  private static final double WHITE = 1e-40;

  private static final double KNEE = 2e-3;

  private TimeDomain() {}

  /** The factor by which one sum multiplies the power. */
  private static double summed(double hz) {
    return 1 / Math.pow(2 * Math.sin(Math.PI * hz * STEP), 2);
  }

  public static double noisePower(double hz) {
    return WHITE * (1 + Math.pow(summed(hz) / summed(KNEE), 2));
  }

  /** Ω at a frequency in Hz, over Ω at 1 mHz. */
  public static double shape(double hz) {
    return Math.pow(hz / 1e-3, 3) * summed(hz) / summed(1e-3);
  }

  /** The power that the signal adds to a ground detector, whose response is 2/5. */
  private static double signalPower() {
    return 0.4
        * 3
        * Math.pow(67.8e3 / 3.0856775814913673e22, 2)
        * OMEGA
        / (4 * Math.PI * Math.PI * 1e-9);
  }

  private static double[] white(long seed, int rows, double power, int sums) {
    double[] series =
        Vectors.map(Closeness.normals(seed, rows), z -> z * Math.sqrt(power / (2 * STEP)));
    for (int pass = 0; pass < sums; pass++) {
      for (int i = 1; i < rows; i++) {
        series[i] += series[i - 1];
      }
    }
    return series;
  }

  /** Two detectors in one place, with an offset and a drift. */
  public static double[][] pair(long seed, int rows) {
    double[] signal = white(5 * seed, rows, signalPower() / summed(1e-3), 1);
    return IntStream.of(1, 3)
        .mapToObj(
            part -> {
              double[] flat = white(5 * seed + part, rows, WHITE, 0);
              double[] red = white(5 * seed + part + 1, rows, WHITE / Math.pow(summed(KNEE), 2), 2);
              return Vectors.of(
                  rows, i -> signal[i] + flat[i] + red[i] + part * (1e-15 + 1e-20 * i));
            })
        .toArray(double[][]::new);
  }

  /**
   * The overrides of {@link Runs} for that sky and those detectors. The data set lacks its
   * estimator and source.
   */
  public static List<String> settings(Path folder) {
    Path curve =
        Runs.write(
            folder,
            "noise.csv",
            Arrays.stream(Vectors.logarithmic(4e-5, 0.05, 500))
                .mapToObj(hz -> hz + "," + noisePower(hz) + "\n")
                .collect(Collectors.joining()));
    return List.of(
        "signal={model: formula, omega: 'a * (f/1e-3)^3 * (sin(pi*1e-2) / sin(pi*f*10))^2'}",
        "prior={a: 'Uniform(0, 1e-8)'}",
        "injection={a: " + OMEGA + "}",
        "data={detector: {name: ground, sites: [{latitude: 0, longitude: 0, azimuth: 0}, {latitude: 0, longitude: 1e-5, azimuth: 0}], psd: '%s'}, band: [0.5 mHz, 10 mHz], series: strain}"
            .formatted(curve));
  }

  /** Saves columns as named fields. */
  public static Path save(Path file, String names, double[]... columns) {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      NumpySeries.write(
          List.of(names.split(",")), columns[0].length, () -> columns, done -> {}, out);
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static double[] times(int rows) {
    return Vectors.of(rows, i -> 1e9 + STEP * i);
  }
}

package org.relicmc.data.cmb;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.relicmc.data.DataKeys;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads a data set of {@code estimator: cmb-bb}. */
public final class BModeKeys {
  private static final Set<String> KEYS =
      Set.of(
          DataKind.SOURCE,
          "noise",
          "beam",
          "noise_file",
          "sky_fraction",
          "multipoles",
          "lensing_suffix");

  public static final DataKind KIND = new DataKind("cmb-bb", KEYS, BModeKeys::read);

  private static final Parameter LENSING =
      new Parameter("lensing_amplitude", "A_\\mathrm{lens}", Parameter.Domain.AMPLITUDE)
          .withFallback(1);

  private static final double RADIANS_PER_ARCMINUTE = Math.PI / 10_800;

  /** N_ℓ in µK² is held between these: a variance is never 0, and its square is finite. */
  private static final double LEAST_NOISE = 1e-20;

  private static final double GREATEST_NOISE = 1e100;

  private BModeKeys() {}

  private static DataKind.Unfinished read(DataKeys keys) {
    Options options = keys.options();
    options.require(
        !options.has(LENSING.name()),
        LENSING.name(),
        "it is a parameter, so give it under 'injection' or 'prior'");
    Parameter lensing = LENSING.suffixed(options.identifier("lensing_suffix"));
    keys.add(lensing);
    int[] multipoles = multipoles(options);
    double skyFraction = skyFraction(options, multipoles[0]);
    boolean white = !options.has("noise_file");
    double[] noise =
        Vectors.map(
            white ? whiteNoise(options, multipoles) : tabulatedNoise(options, multipoles),
            level -> Math.max(LEAST_NOISE, Math.min(GREATEST_NOISE, level)));
    Optional<double[]> measured = keys.file().map(file -> MultipoleFile.power(file, multipoles));
    return setting -> {
      if (setting.model().signal().primordial().parts().isEmpty()) {
        options.warn(
            "the B modes see no component of this signal; they see only a relic, and a formula or"
                + " function that gives tensor_power");
      }
      return () -> {
        Band modes =
            new Band(
                BModeTable.hz(BModeTable.firstNode(multipoles[0])),
                BModeTable.hz(BModeTable.NODES - 1));
        double width =
            setting.tensorFeatures().apply(modes).stream()
                .mapToDouble(Spectrum.Feature::logWidth)
                .min()
                .orElse(1);
        TensorKernel kernel = TensorKernel.of(multipoles, width);
        BModes design = new BModes(multipoles, skyFraction, noise, white, lensing.name(), kernel);
        return new DataSet(design, keys.source(measured.map(design::observe)), Optional.empty());
      };
    };
  }

  private static int[] multipoles(Options options) {
    double[] ends = options.numbers("multipoles", Unit.NONE, 2, "[lowest, highest]");
    options.require(
        ends[0] == Math.rint(ends[0]) && ends[1] == Math.rint(ends[1]),
        "multipoles",
        "they must be whole numbers");
    options.require(ends[0] < ends[1], "multipoles", "the highest must be above the lowest");
    if (ends[0] < BModeTable.LOWEST_MULTIPOLE || ends[1] > BModeTable.HIGHEST_MULTIPOLE) {
      throw options.error(
          "multipoles",
          "the table of the kernel runs from l = %s to %s, and is never extrapolated"
              .formatted(BModeTable.LOWEST_MULTIPOLE, BModeTable.HIGHEST_MULTIPOLE));
    }
    return IntStream.rangeClosed((int) ends[0], (int) ends[1]).toArray();
  }

  private static double skyFraction(Options options, int lowest) {
    double fraction = options.positive("sky_fraction", Unit.NONE);
    options.require(
        fraction <= 1,
        "sky_fraction",
        "it is a fraction of the whole sky, such as 0.6, and at most 1");
    // Below this multipole, a round patch spans less than a third of a wavelength.
    int least = (int) Math.ceil(0.5 / Math.sqrt(fraction));
    if (lowest < least) {
      options.warn(
          "a sky_fraction of %s is too small to measure l = %s, which the forecast counts all the same; start 'multipoles' well above %s"
              .formatted(Numbers.brief(fraction), lowest, least));
    }
    return fraction;
  }

  /**
   * N_ℓ = Δ² exp[ℓ(ℓ + 1) θ²/(8 ln 2)], with the depth Δ in µK·rad and the beam's full width θ in
   * rad.
   */
  private static double[] whiteNoise(Options options, int[] multipoles) {
    options.require(
        options.has("noise"),
        "estimator",
        "cmb-bb needs 'noise' in uK-arcmin and 'beam' in arcmin, or else a 'noise_file'");
    double depth =
        RADIANS_PER_ARCMINUTE * notNegative(options, "noise", Unit.MICROKELVIN_ARCMINUTES);
    double width = RADIANS_PER_ARCMINUTE * notNegative(options, "beam", Unit.ARCMINUTES);
    return Vectors.of(
        multipoles.length,
        i ->
            depth == 0
                ? 0
                : depth
                    * depth
                    * Math.exp(
                        multipoles[i] * (multipoles[i] + 1) * width * width / (8 * Math.log(2))));
  }

  private static double notNegative(Options options, String key, Unit unit) {
    double value = options.number(key, unit);
    options.require(value >= 0, key, "it cannot be negative");
    return value;
  }

  private static double[] tabulatedNoise(Options options, int[] multipoles) {
    for (String key : List.of("noise", "beam")) {
      options.require(
          !options.has(key),
          key,
          "the noise_file holds the whole N_l, with the beam divided out; leave this key out");
    }
    return MultipoleFile.noise(options.files("noise_file").table(), multipoles);
  }
}

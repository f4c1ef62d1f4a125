package org.relicmc.signal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.signal.transfer.EvolvedTransfer;
import org.relicmc.signal.transfer.Transfer;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Reads the keys of {@code model: relic}. */
final class RelicKeys {
  /** Not printed in Wang and Zhang; fitted to their SNR at (r, β, α_t) = (0.1, −2.016, 0.01). */
  private static final double FITTED_TRANSFER = 1.067e-5;

  private RelicKeys() {}

  static Relic read(Options options, Spectrum.Context context) {
    String kind =
        options.isNumber("transfer")
            ? ""
            : options.choice("transfer", List.of("standard", "evolved", "published"), "standard");
    double constant =
        switch (kind) {
          case "standard" -> Relic.STANDARD_TRANSFER / context.cosmology().littleHSquared();
          case "evolved" -> 1 / context.cosmology().littleHSquared();
          case "published" -> FITTED_TRANSFER;
          default -> options.positive("transfer", Unit.NONE);
        };
    Transfer transfer = transfer(options, kind.equals("evolved"));
    double pivot = options.positive("pivot", Unit.NONE, 0.002);
    if (pivot != 0.002 && !options.has("scalar_amplitude")) {
      throw options.error(
          "pivot", "another pivot needs its own scalar_amplitude, such as 2.1e-9 at 0.05/Mpc");
    }
    double scalar = scalarAmplitude(options);
    String usual = context.named().test("n_t") && !context.named().test("beta") ? "n_t" : "beta";
    String tilt = options.choice("tilt", List.of("beta", "n_t", "consistency"), usual);
    Optional<Band> neff = neffBand(options);
    OptionalDouble bandHz = options.optionalPositive("band_frequency", Unit.HERTZ);
    if (transfer != Transfer.CONSTANT) {
      neff.ifPresent(band -> requireEvolved(options, "lowest_frequency", band.lowHz()));
      bandHz.ifPresent(hz -> requireEvolved(options, "band_frequency", hz));
    }
    return new Relic(
        Math.log(constant) + Math.log(scalar),
        scalar,
        transfer,
        kind.equals("standard"),
        Unit.LIGHT_METRES_PER_SECOND * pivot / Unit.MEGAPARSEC_METRES / (2 * Math.PI),
        Relic.Tilt.valueOf(tilt.toUpperCase(Locale.ROOT)),
        bandHz,
        neff,
        context.cosmology());
  }

  private static Transfer transfer(Options options, boolean evolved) {
    if (!options.has("reheating")) {
      return evolved ? Transfer.EVOLVED : Transfer.CONSTANT;
    } else if (!evolved) {
      throw options.error("reheating", "it needs 'transfer: evolved'");
    }
    return Transfer.valueOf(
        options.choice("reheating", List.of("sudden", "decay"), null).toUpperCase(Locale.ROOT));
  }

  private static void requireEvolved(Options options, String key, double hz) {
    if (!EvolvedTransfer.covers(hz)) {
      throw options.error(key, Relic.TOO_LOW);
    }
  }

  private static double scalarAmplitude(Options options) {
    double scalar = options.positive("scalar_amplitude", Unit.NONE, 2.464e-9);
    if (scalar >= 0.1) {
      boolean logarithm = scalar > 2.9 && scalar < 3.3;
      throw options.error(
          "scalar_amplitude",
          "it is A_s itself, such as 2.1e-9; %s looks like %s, so write %s"
              .formatted(
                  Numbers.brief(scalar),
                  logarithm ? "ln(1e10 A_s)" : scalar > 10 ? "1e10 A_s" : "1e9 A_s",
                  Numbers.brief(
                      logarithm
                          ? 1e-10 * Math.exp(scalar)
                          : scalar * (scalar > 10 ? 1e-10 : 1e-9))));
    } else if (scalar < 5e-10 || scalar > 1e-8) {
      options.warn(
          "scalar_amplitude is "
              + Numbers.brief(scalar)
              + ", far from the 2.1e-9 that the CMB measures");
    }
    return scalar;
  }

  private static Optional<Band> neffBand(Options options) {
    OptionalDouble cutoff = options.optionalPositive("cutoff_frequency", Unit.HERTZ);
    if (cutoff.isEmpty()) {
      return Optional.empty();
    }
    double lowest = options.positive("lowest_frequency", Unit.HERTZ, 1e-10);
    if (lowest >= cutoff.getAsDouble()) {
      throw options.error(
          "cutoff_frequency",
          "it must be above lowest_frequency, " + Numbers.brief(lowest) + " Hz");
    }
    return Optional.of(new Band(lowest, cutoff.getAsDouble()));
  }
}

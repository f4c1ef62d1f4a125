package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.user.Family;

/**
 * A user's table of a spectrum, times a free amplitude. It is zero outside the table.
 *
 * @param toOmega turns the tabulated quantity into Ω
 */
record Tabulated(Curve curve, double toOmega) implements ScaledShape, KnownSpectrum {
  static Spectrum from(Options options, Context context) {
    boolean plain = options.choice("quantity", List.of("omega", "h2-omega"), null).equals("omega");
    CurveQuantity quantity = plain ? CurveQuantity.OMEGA : CurveQuantity.H2_OMEGA;
    double toOmega = plain ? 1 : 1 / context.cosmology().littleHSquared();
    if (options.has("parameters")) {
      return Family.from(options, quantity, toOmega);
    }
    List<Curve> curves = options.files("file").curves(quantity);
    if (curves.size() != 1) {
      throw options.error("file", "give one file; use a list of components for several");
    }

    return new Tabulated(curves.get(0), toOmega);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("amplitude", "A", Parameter.Domain.AMPLITUDE));
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(new Feature(Math.min(0.01, curve.finestLogStep()), false));
  }

  @Override
  public Band knownBand() {
    return curve.band();
  }

  @Override
  public Shape shapeAt(double[] hz) {
    return ScaledShape.fixedShape(Vectors.map(hz, f -> Math.log(toOmega * curve.at(f))));
  }
}

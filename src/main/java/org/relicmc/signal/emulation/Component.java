package org.relicmc.signal.emulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Binding;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.TensorPower;

/** A slow component of a signal, in whose place other spectra can be put. */
record Component(Signal signal, SignalPart part, SlowSpectrum slow) {

  /** The components of a signal that are slow. That of a tensor power is slow in P_t. */
  static List<Component> of(Signal signal) {
    return signal.parts().stream()
        .flatMap(
            part ->
                part.spectrum().primordial().orElse(part.spectrum()) instanceof SlowSpectrum slow
                    ? Stream.of(new Component(signal, part, slow))
                    : Stream.empty())
        .toList();
  }

  /** The slow spectrum alone and with no interpolation, as a function of all the values. */
  Signal exact() {
    return signal.only(part.with(slow.exact()));
  }

  /** The component with another spectrum of the same parameters in place of the slow one. */
  SignalPart with(Spectrum other) {
    return part.with(
        part.spectrum().primordial().isPresent()
            ? new TensorPower(other, signal.cosmology())
            : other);
  }

  /**
   * The component with other evaluators, which read some of the run's parameters. Its features are
   * those that the slow spectrum has across the prior.
   */
  SignalPart with(
      List<String> names,
      List<Parameter> all,
      Bounds ranges,
      Function<double[], Spectrum.Evaluator> evaluators) {
    List<String> allNames = all.stream().map(Parameter::name).toList();
    Spectrum other =
        new Spectrum() {
          @Override
          public List<Parameter> parameters() {
            return names.stream().map(name -> all.get(allNames.indexOf(name))).toList();
          }

          @Override
          public Evaluator at(double[] hz) {
            return evaluators.apply(hz);
          }

          @Override
          public Optional<Feature> sharpest(Bounds bounds, Band band) {
            boolean onePoint = Arrays.equals(bounds.lower(), bounds.upper());
            return onePoint
                ? Optional.empty()
                : signal.only(part).features(ranges, band).stream().findFirst();
          }
        };
    return with(other).bound(Binding.of(names, allNames, Map.of()));
  }
}

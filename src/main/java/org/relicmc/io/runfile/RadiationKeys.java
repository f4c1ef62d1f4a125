package org.relicmc.io.runfile;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.model.Model;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Defined;
import org.relicmc.signal.ExtraNeutrinos;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.TotalRadiation;
import org.relicmc.signal.user.NamedFunction;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/**
 * Reads the key {@code radiation_band}, and checks that a bound on radiation counts every
 * component.
 */
final class RadiationKeys {
  private static final String KEY = "radiation_band";
  private static final int TRIED_POINTS = 8;
  private static final int TRIED_FREQUENCIES = 256;

  private final Section root;
  private final Optional<Band> band;

  RadiationKeys(Section root) {
    this.root = root;
    this.band =
        root.has(KEY)
            ? Optional.of(Band.of(root.frequencies(KEY, 2, "[lowest, highest]")))
            : Optional.empty();
    band.ifPresent(
        given ->
            root.require(
                given.lowHz() > 1e-20
                    && given.lowHz() * (1 + 1e-9) < given.highHz()
                    && given.highHz() < 1e20,
                KEY,
                "it needs 1e-20 Hz < lowest < highest < 1e20 Hz"));
  }

  /** The names of the quantities that it adds to a run. */
  List<String> names() {
    return band.isPresent() ? List.of(TotalRadiation.NAME) : List.of();
  }

  /**
   * The quantities that the key adds to a run, for a signal whose values lie within some ranges.
   */
  List<Defined> quantities(Signal signal, Bounds ranges) {
    for (Band given : band.stream().toList()) {
      root.require(
          !signal.parts().isEmpty(),
          KEY,
          "it needs a signal, with a prior or a value for each parameter");
      for (SignalPart part : TotalRadiation.counted(signal)) {
        Optional<String> refusal = part.spectrum().refusal(given);
        root.require(
            refusal.isEmpty(),
            KEY,
            "it reaches down to %s Hz, but %s"
                .formatted(Numbers.brief(given.lowHz()), refusal.orElse("")));
        root.require(
            part.spectrum().function().filter(NamedFunction::slow).isEmpty(),
            KEY,
            "it would call the slow function of the %s signal for every sample; leave out 'emulate', or this key"
                .formatted(part.name()));
      }
    }
    return band.stream().map(given -> TotalRadiation.of(signal, given, ranges)).toList();
  }

  /**
   * Refuses a band in which a user's spectrum fails across the prior, and warns where it fails in
   * places.
   */
  void checkSpectra(Hypothesis hypothesis) {
    Model model = hypothesis.model();
    List<SignalPart> counted = TotalRadiation.counted(model.signal());
    Signal known = model.components(part -> counted.contains(part) && hypothesis.determines(part));
    for (Band given : band.stream().toList()) {
      List<double[]> points = hypothesis.space().ranges().spread(TRIED_POINTS);
      List<String> faults =
          points.stream()
              .flatMap(
                  values ->
                      known.fault(values, model.names(), given.grid(TRIED_FREQUENCIES)).stream())
              .toList();
      // A finished folder knows a function only in the data's bands, and must still open.
      if (faults.size() == points.size()
          && counted.stream().allMatch(part -> part.spectrum().function().isEmpty())) {
        throw root.error(KEY, faults.get(0));
      } else if (!faults.isEmpty()) {
        root.warn(
            "in the radiation_band, %s; %s is then not a number, which a Constraint excludes"
                .formatted(faults.get(0), TotalRadiation.NAME));
      }
    }
  }

  /**
   * Warns of a constraint or a measurement of one relic's ΔN_eff, unless the total has one too or
   * nothing else counts.
   */
  void checkBounds(Hypothesis hypothesis, List<String> measured) {
    Signal signal = hypothesis.model().signal();
    List<String> bounded =
        Stream.concat(
                hypothesis.space().constraints().stream().map(Constraint::name), measured.stream())
            .toList();
    for (SignalPart relic : signal.parts()) {
      String name = Parameter.suffixedName(ExtraNeutrinos.NAME, relic.suffix());
      List<String> others =
          TotalRadiation.counted(signal).stream()
              .filter(part -> !part.equals(relic))
              .map(SignalPart::name)
              .toList();
      if (bounded.contains(name)
          && !bounded.contains(TotalRadiation.NAME)
          && !others.isEmpty()
          && relic.derived(OptionalDouble.empty()).stream()
              .anyMatch(derived -> derived.name().equals(name))) {
        boolean ofData = measured.contains(name);
        root.warn(
            "the %s %s counts %s alone, and leaves out %s; give the run a radiation_band and %s %s, or mark a component that came after recombination 'astrophysical: true'"
                .formatted(
                    ofData ? "measurement of" : "constraint on",
                    name,
                    relic.name(),
                    Words.list(others),
                    ofData ? "measure" : "constrain",
                    TotalRadiation.NAME));
      }
    }
  }
}

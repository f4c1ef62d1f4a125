package org.relicmc.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.ExtraNeutrinos;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.TotalRadiation;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;

/**
 * A signal and the instruments that see it, as functions of one array of values: the signal's
 * parameters, then those of the noise. The run file's 'define' makes quantities of them.
 */
public record Model(
    Signal signal,
    List<Instrument> instruments,
    List<Parameter> parameters,
    List<Defined> defined) {
  public List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** The index of a parameter that the user named, or an error that offers the nearest name. */
  public int indexOf(String name) {
    int index = names().indexOf(name);
    if (index < 0) {
      throw new InputException(Parameter.unknown(name, parameters));
    }
    return index;
  }

  /**
   * The frequency in Hz at which a parameter is defined, by name, for those that are the value of a
   * spectrum or of a noise factor at one frequency.
   */
  public Map<String, Double> referencesHz() {
    Map<String, Double> references = new LinkedHashMap<>();
    Stream<SignalPart> factors =
        instruments.stream().flatMap(one -> one.factors().stream()).map(NoiseFactor::curve);
    for (SignalPart part : Stream.concat(signal.parts().stream(), factors).toList()) {
      List<Double> hz = part.spectrum().referencesHz();
      for (int k = 0; k < hz.size(); k++) {
        references.put(part.parameters().get(k).name(), hz.get(k));
      }
    }
    return references;
  }

  /** The quantities that its components derive with no data, and then the defined ones. */
  public List<Defined> derived() {
    Stream<Defined> ofParts =
        signal.parts().stream()
            .flatMap(
                part ->
                    part.derived(OptionalDouble.empty()).stream()
                        .map(quantity -> new Defined(quantity, part.binding().inputs())));
    return Stream.concat(ofParts, defined.stream()).toList();
  }

  /** The parameter or the derived quantity of a name, as a function of all the values. */
  public Optional<Defined> quantity(String name) {
    int index = names().indexOf(name);
    return index >= 0
        ? Optional.of(Defined.valueAt(name, index))
        : derived().stream().filter(quantity -> quantity.derived().name().equals(name)).findFirst();
  }

  /** Says that it has no {@link #quantity} of a name, and what would give it one. */
  public String lacks(String name) {
    List<String> known =
        Stream.concat(
                names().stream(), derived().stream().map(quantity -> quantity.derived().name()))
            .toList();
    return "this run has no parameter or derived quantity '" + name + "'" + hint(name, known);
  }

  /**
   * The end of the error for a derived quantity that is not among some: the key that it needs, or
   * the nearest name.
   */
  public static String hint(String name, List<String> known) {
    if (name.equals(TotalRadiation.NAME)) {
      return "; it needs the run's radiation_band";
    } else if (name.startsWith(ExtraNeutrinos.NAME)) {
      return "; it needs the relic's cutoff_frequency";
    }
    return name.contains("_band")
        ? "; it needs the relic's band_frequency"
        : Suggestions.offer(name, known);
  }

  /** These instruments under another signal, whose parameters keep their indices. */
  public Model under(Signal other) {
    return new Model(other, instruments, parameters, defined);
  }

  /** This signal as seen by instruments whose noise has the factors that a function gives each. */
  public Model withFactors(Function<Instrument, List<NoiseFactor>> factors) {
    List<Instrument> changed =
        instruments.stream().map(one -> one.with(factors.apply(one))).toList();
    return new Model(signal, changed, parameters, defined);
  }

  /**
   * The sharpest feature in a band of each component and of each factor on a noise, for values
   * within some bounds.
   */
  public List<Spectrum.Feature> features(Bounds bounds, Band band) {
    Stream<SignalPart> curves =
        instruments.stream().flatMap(one -> one.factors().stream()).map(NoiseFactor::curve);
    return new Signal(Stream.concat(signal.parts().stream(), curves).toList(), signal.cosmology())
        .features(bounds, band);
  }

  /** This model without the factors on its noise that read a parameter which fails a test. */
  public Model knowing(Predicate<String> known) {
    Predicate<NoiseFactor> stays =
        factor -> Arrays.stream(factor.inputs()).mapToObj(names()::get).allMatch(known);
    return withFactors(one -> one.factors().stream().filter(stays).toList());
  }

  /** This model's version of an instrument, which may be another model's. */
  public Instrument counterpart(Instrument instrument) {
    return instruments.get(instrument.index());
  }

  /** S_h in 1/Hz. A spectrum that fails, as a user's may outside the band, counts as zero. */
  public double[] strainPower(double[] values, double[] hz) {
    double[] omega = signal.omega(values, hz);
    double[] perOmega = Vectors.map(hz, signal.cosmology()::strainPowerPerOmega);
    return Vectors.of(hz.length, i -> omega[i] > 0 ? omega[i] * perOmega[i] : 0);
  }

  /** Whether some values include all that a component reads. */
  public boolean determines(Values values, SignalPart part) {
    return determines(values, part.binding().inputs());
  }

  /** Whether some values include those of the parameters at these indices. */
  public boolean determines(Values values, int[] inputs) {
    return Arrays.stream(inputs).allMatch(i -> values.has(parameters.get(i).name()));
  }

  /** The signal's components that pass a test. */
  public Signal components(Predicate<SignalPart> test) {
    return new Signal(signal.parts().stream().filter(test).toList(), signal.cosmology());
  }
}

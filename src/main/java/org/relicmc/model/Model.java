package org.relicmc.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.InputException;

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
    Stream<Signal.Part> curves =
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
  public boolean determines(Values values, Signal.Part part) {
    return determines(values, part.binding().inputs());
  }

  /** Whether some values include those of the parameters at these indices. */
  public boolean determines(Values values, int[] inputs) {
    return Arrays.stream(inputs).allMatch(i -> values.has(parameters.get(i).name()));
  }

  /** The signal's components that pass a test. */
  public Signal components(Predicate<Signal.Part> test) {
    return new Signal(signal.parts().stream().filter(test).toList(), signal.cosmology());
  }
}

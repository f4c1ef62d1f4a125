package org.relicmc.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Signal;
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
    return Arrays.stream(part.binding().inputs())
        .allMatch(i -> values.has(parameters.get(i).name()));
  }

  /** The signal's components that pass a test. */
  public Signal components(Predicate<Signal.Part> test) {
    return new Signal(signal.parts().stream().filter(test).toList(), signal.cosmology());
  }
}

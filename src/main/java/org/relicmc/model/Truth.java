package org.relicmc.model;

import java.util.List;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.InputException;

/**
 * A model with values for its parameters: what simulated and noise-free data hold. It need not be
 * the model that is fitted, and where the data are real it may lack some values or all.
 */
public record Truth(Model model, Values values) {
  /** A model at an array of all its values. */
  public static Truth of(Model model, double[] values) {
    return new Truth(model, Values.of(model.names(), values));
  }

  public Signal signal() {
    return model.signal();
  }

  /** The parameters that have no value. */
  public List<String> unknown() {
    return model.names().stream().filter(name -> !values.has(name)).toList();
  }

  /** Its values, and those of the quantities that it defines from them. */
  public Values withDefined() {
    List<Defined> defined = model.defined();
    List<String> names = defined.stream().map(quantity -> quantity.derived().name()).toList();
    return values.with(
        Values.of(
            names, q -> values.evaluate(model.names(), defined.get(q).derived().function().get())));
  }

  /** Whether every parameter has a value. */
  public boolean complete() {
    return unknown().isEmpty();
  }

  /** Whether every parameter that the signal reads has a value. */
  public boolean knowsSignal() {
    return signal().parts().stream().allMatch(part -> model.determines(values, part));
  }

  /** Whether every parameter that its instruments' noises read has a value. */
  public boolean knowsNoise() {
    return model.instruments().stream()
        .allMatch(one -> model.determines(values, one.noise().inputs()));
  }

  /** This truth with other values for those of its parameters that they name. */
  public Truth with(Values changed) {
    return new Truth(model, values.with(changed).only(model.names()));
  }

  /** This truth with only some of its components. */
  public Truth under(Signal components) {
    return new Truth(model.under(components), values);
  }

  /** This truth if it is complete, and otherwise what is known of its noise, under no signal. */
  public Truth orNoiseAlone() {
    return complete() ? this : new Truth(model.knowing(values::has).under(signal().none()), values);
  }

  /** The values as the model reads them. It fails if the signal needs one that is unknown. */
  public double[] array() {
    if (!knowsSignal()) {
      throw new InputException("'injection' needs a value for '" + unknown().get(0) + "'");
    }
    return values.orStandIns(model.parameters());
  }

  /**
   * The width in ln f of the sharpest feature of its signal or its noise in a band; infinite if
   * there is none.
   */
  public double sharpestLogWidth(Band band) {
    double[] known = array();
    return model.features(new Bounds(known, known), band).stream()
        .mapToDouble(Spectrum.Feature::logWidth)
        .filter(width -> width > 0)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The true Ω at frequencies in Hz. */
  public double[] omega(double[] hz) {
    return signal().omega(array(), hz);
  }
}

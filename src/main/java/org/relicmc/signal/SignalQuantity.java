package org.relicmc.signal;

import org.relicmc.numerics.Vectors;

/** What a data set asks of a signal, as a function of the frequency today. */
public enum SignalQuantity {
  /** The energy density Ω, of every component. */
  OMEGA,

  /** The primordial tensor power P_t, of the components that have one. */
  TENSOR_POWER;

  /** The components that have this quantity, as a signal that gives it in place of Ω. */
  public Signal of(Signal signal) {
    return this == OMEGA ? signal : signal.primordial();
  }

  /** Ω today for values of this quantity at frequencies in Hz. */
  public double[] toOmega(double[] values, double[] hz, Cosmology cosmology) {
    return this == OMEGA
        ? values
        : Vectors.of(hz.length, i -> values[i] * TensorPower.transfer(hz[i], cosmology));
  }
}

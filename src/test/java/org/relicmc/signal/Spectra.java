package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import org.relicmc.inference.prior.Parameter;

/** Spectra and signals for tests, built with no run file. */
public final class Spectra {
  private Spectra() {}

  /** A spectrum that gives only Ω, as a function of the values and the frequency in Hz. */
  public static Spectrum of(ToDoubleBiFunction<double[], Double> omega, Parameter... parameters) {
    return of(
        hz -> (values, out) -> Arrays.setAll(out, i -> omega.applyAsDouble(values, hz[i])),
        parameters);
  }

  static Spectrum of(Function<double[], Spectrum.Evaluator> at, Parameter... parameters) {
    return new Spectrum() {
      @Override
      public List<Parameter> parameters() {
        return List.of(parameters);
      }

      @Override
      public Evaluator at(double[] hz) {
        return at.apply(hz);
      }
    };
  }

  /** A parameter that takes any value. */
  public static Parameter real(String name) {
    return new Parameter(name, name, Parameter.Domain.REAL);
  }

  /** The sum of some spectra, whose values follow each other. */
  public static Signal signal(Spectrum... spectra) {
    List<SignalPart> parts = new ArrayList<>();
    int first = 0;
    for (Spectrum spectrum : spectra) {
      int size = spectrum.parameters().size();
      parts.add(new SignalPart("test", "", spectrum, false).bound(Binding.from(first, size)));
      first += size;
    }
    return new Signal(parts, new Cosmology(67.8));
  }

  /** ∂Ω by the value at an index, at some frequencies. */
  public static double[] derivative(Signal signal, double[] values, int index, double... hz) {
    Signal.Evaluator evaluator = signal.at(hz);
    double[] out = new double[hz.length];
    evaluator.omega(values, out);
    evaluator.derivative(index, out);
    return out;
  }
}

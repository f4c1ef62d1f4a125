package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.PointKey;

/** One component at fixed frequencies, as a function of all the values, for one thread. */
public final class PartEvaluator {
  private final Spectrum.Evaluator spectrum;
  private final Binding binding;
  private final Binding.Reader reader;
  private final Parameter[] parameters;

  /** Whether 'define' sets a parameter, which could then take any value. */
  private final boolean defined;

  private final boolean userDefined;
  private final double[] omega;

  /** Ω of the last batch, by the component's values. */
  private Map<PointKey, double[]> batch = Map.of();

  public PartEvaluator(SignalPart part, double[] hz) {
    this.spectrum = part.spectrum().at(hz);
    this.binding = part.binding();
    this.reader = binding.reader();
    this.parameters = part.spectrum().parameters().toArray(new Parameter[0]);
    this.defined = binding.defined();
    this.userDefined = part.spectrum().userDefined();
    this.omega = new double[hz.length];
  }

  boolean batched() {
    return spectrum instanceof Spectrum.BatchEvaluator;
  }

  /** Computes Ω at each distinct and allowed point in one call, if the spectrum can. */
  void expect(List<double[]> points) {
    if (!(spectrum instanceof Spectrum.BatchEvaluator many)) {
      return;
    }
    Map<PointKey, double[]> results = new LinkedHashMap<>();
    List<double[]> distinct = new ArrayList<>();
    Binding.Reader ahead = binding.reader();
    for (double[] point : points) {
      double[] values = ahead.read(point).clone();
      if (allows(values)
          && results.putIfAbsent(new PointKey(values), new double[omega.length]) == null) {
        distinct.add(values);
      }
    }
    if (!distinct.isEmpty()) {
      many.omega(distinct, List.copyOf(results.values()));
    }
    batch = results;
  }

  /** Ω, in an array that the next call overwrites. It is NaN where it would be negative. */
  public double[] omega(double[] all) {
    double[] values = reader.read(all);
    double[] known = batch.isEmpty() ? null : batch.get(new PointKey(values));
    if (known != null) {
      System.arraycopy(known, 0, omega, 0, omega.length);
    } else if (allows(values)) {
      spectrum.omega(values, omega);
    } else {
      Arrays.fill(omega, Double.NaN);
    }
    for (int i = 0; userDefined && i < omega.length; i++) {
      if (!(omega[i] >= 0 && omega[i] <= Spectrum.GREATEST_OMEGA)) {
        omega[i] = omega[i] > 0 ? Spectrum.GREATEST_OMEGA : Double.NaN;
      }
    }
    return omega;
  }

  private boolean allows(double[] values) {
    boolean allowed = true;
    for (int k = 0; defined && k < parameters.length; k++) {
      allowed &= parameters[k].allows(values[k]);
    }
    return allowed;
  }

  /** Adds ∂Ω by the value at this index to a sum, at the values last given to {@link #omega}. */
  public void addDerivative(int index, double[] work, double[] sum) {
    double[] values = reader.arguments();
    for (int k = 0; k < values.length; k++) {
      double slope = reader.slope(k, index);
      if (slope != 0) {
        spectrum.derivative(values, k, parameters[k], omega, work);
        ArrayMath.addScaled(slope, work, sum);
      }
    }
  }
}

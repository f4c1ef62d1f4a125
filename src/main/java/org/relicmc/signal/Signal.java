package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Bounds;
import org.relicmc.support.Numbers;

/** A sum of components. Each reads its parameters from an array of all the run's values. */
public record Signal(List<SignalPart> parts, Cosmology cosmology) {
  /** One component alone. Its parameters keep their indices. */
  public Signal only(SignalPart part) {
    return new Signal(List.of(part), cosmology);
  }

  /** The components that are no foreground. */
  public Signal background() {
    return new Signal(parts.stream().filter(part -> !part.foreground()).toList(), cosmology);
  }

  public Signal foregrounds() {
    return new Signal(parts.stream().filter(SignalPart::foreground).toList(), cosmology);
  }

  /**
   * The primordial tensor power of the components that have one. Wherever a signal gives Ω, the
   * result gives P_t; see {@link Spectrum#primordial}.
   */
  public Signal primordial() {
    return new Signal(
        parts.stream()
            .flatMap(part -> part.spectrum().primordial().map(part::with).stream())
            .toList(),
        cosmology);
  }

  /** Whether it has both a background and a foreground. */
  public boolean mixed() {
    return !background().parts.isEmpty() && !foregrounds().parts.isEmpty();
  }

  /** What a detection is of: the background, or all there is when that is only foreground. */
  public Signal sought() {
    return mixed() ? background() : this;
  }

  /** The components that depend on the parameter at this index, if any do. */
  public Optional<Signal> dependingOn(int index) {
    return Optional.of(
            new Signal(parts.stream().filter(part -> part.dependsOn(index)).toList(), cosmology))
        .filter(owners -> !owners.parts.isEmpty());
  }

  /** Whether the parameter at this index belongs to one of its components. */
  public boolean dependsOn(int index) {
    return parts.stream().anyMatch(part -> part.dependsOn(index));
  }

  /**
   * The signal with some components frozen at these values, times one new parameter whose index
   * follows all the values.
   */
  public Signal scaling(Signal frozen, double[] values) {
    List<SignalPart> all =
        new ArrayList<>(parts.stream().filter(part -> !frozen.parts.contains(part)).toList());
    frozen
        .bySky()
        .forEach(
            (sky, components) ->
                all.add(
                    new SignalPart("scaled", "", new FrozenShape(components, values), false)
                        .on(sky)
                        .bound(Binding.from(values.length, 1))));
    return new Signal(all, cosmology);
  }

  /** The components of each sky that some have. */
  public Map<Sky, Signal> bySky() {
    Function<List<SignalPart>, Signal> together = some -> new Signal(some, cosmology);
    return parts.stream()
        .collect(
            Collectors.groupingBy(
                SignalPart::sky,
                TreeMap::new,
                Collectors.collectingAndThen(Collectors.toList(), together)));
  }

  /** The signal with Ω at each frequency replaced by its mean over a bin there. */
  public Signal averaged(Function<double[], BinGrid> bins) {
    return new Signal(
        parts.stream().map(part -> part.with(new Averaged(part.spectrum(), bins))).toList(),
        cosmology);
  }

  /** No signal at all. */
  public Signal none() {
    return new Signal(List.of(), cosmology);
  }

  /** The sharpest feature of each part in a band, for values within these bounds. */
  public List<Spectrum.Feature> features(Bounds bounds, Band band) {
    return parts.stream().map(part -> part.sharpest(bounds, band)).toList();
  }

  /** Whether a component was written by a user, or has a defined parameter. */
  public boolean userDefined() {
    return parts.stream().anyMatch(SignalPart::userDefined);
  }

  /** Why a component has no Ω at one of these frequencies, with the values that it depends on. */
  public Optional<String> fault(double[] values, List<String> names, double[] hz) {
    return firstFault(values, names, part -> part.fault(values, hz));
  }

  /** Which defined value its parameter cannot take, with the values that it depends on. */
  public Optional<String> misdefined(double[] values, List<String> names) {
    return firstFault(values, names, part -> part.misdefined(values));
  }

  /** The first fault of a user's component. */
  private Optional<String> firstFault(
      double[] values, List<String> names, Function<SignalPart, Optional<String>> fault) {
    return parts.stream()
        .filter(SignalPart::userDefined)
        .flatMap(
            part ->
                fault
                    .apply(part)
                    .map(cause -> cause + where(part.binding().inputs(), values, names))
                    .stream())
        .findFirst();
  }

  /** The end of a sentence that gives the values at some indices. */
  public static String where(int[] indices, double[] values, List<String> names) {
    return indices.length == 0
        ? ""
        : Arrays.stream(indices)
            .mapToObj(i -> names.get(i) + " = " + Numbers.significant(values[i], 6))
            .collect(Collectors.joining(", ", ", for ", ""));
  }

  /** Ω at these frequencies, for code outside the hot loops. */
  public double[] omega(double[] values, double[] hz) {
    double[] omega = new double[hz.length];
    at(hz).omega(values, omega);
    return omega;
  }

  /** The signal at these frequencies, for repeated calls. */
  public Evaluator at(double[] hz) {
    return new Evaluator(parts, hz);
  }

  /** The signal at fixed frequencies, for one thread. Ω allocates nothing. */
  public static final class Evaluator {
    private final PartEvaluator[] parts;
    private double[] work = new double[0];

    private Evaluator(List<SignalPart> parts, double[] hz) {
      this.parts =
          parts.stream().map(part -> new PartEvaluator(part, hz)).toArray(PartEvaluator[]::new);
    }

    /** Whether {@link #expect} does anything: some component computes many points in one call. */
    public boolean batched() {
      return Arrays.stream(parts).anyMatch(PartEvaluator::batched);
    }

    /**
     * Announces the arrays of all values at which {@link #omega} will next be called, so that a
     * {@link Spectrum.BatchEvaluator} is called once for them all. The caller may then skip points,
     * add others and reuse the arrays. For any other component this does nothing.
     */
    public void expect(List<double[]> points) {
      for (PartEvaluator part : parts) {
        part.expect(points);
      }
    }

    /** Writes the sum of the components' Ω; NaN where one of them has none. */
    public void omega(double[] values, double[] out) {
      if (parts.length == 0) {
        Arrays.fill(out, 0);
        return;
      }
      System.arraycopy(parts[0].omega(values), 0, out, 0, out.length);
      for (int p = 1; p < parts.length; p++) {
        ArrayMath.addScaled(1, parts[p].omega(values), out);
      }
    }

    /** Writes ∂Ω by the value at this index, at the values last given to {@link #omega}. */
    public void derivative(int index, double[] out) {
      Arrays.fill(out, 0);
      work = work.length == out.length ? work : new double[out.length];
      for (PartEvaluator part : parts) {
        part.addDerivative(index, work, out);
      }
    }
  }
}

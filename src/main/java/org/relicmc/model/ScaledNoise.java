package org.relicmc.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.NoiseModel;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.PartEvaluator;

/** A sum of noises, each times any factors that depend on frequency. */
record ScaledNoise(List<Term> terms) implements NoiseModel {
  record Term(NoiseModel noise, List<NoiseFactor> factors) {}

  /** A noise with each of its sources times the factors that name it. */
  static ScaledNoise of(NoiseModel noise, List<NoiseFactor> factors) {
    List<Term> terms = new ArrayList<>();
    for (NoiseModel source : noise.sources()) {
      int index = terms.size();
      terms.add(new Term(source, factors.stream().filter(one -> one.source() == index).toList()));
    }
    return new ScaledNoise(terms);
  }

  private Stream<NoiseFactor> factors() {
    return terms.stream().flatMap(term -> term.factors.stream());
  }

  @Override
  public int[] inputs() {
    Stream<int[]> levels = terms.stream().map(term -> term.noise.inputs());
    return Stream.concat(levels, factors().map(NoiseFactor::inputs))
        .flatMapToInt(Arrays::stream)
        .distinct()
        .toArray();
  }

  @Override
  public List<NoiseModel> sources() {
    return terms.stream().<NoiseModel>map(term -> new ScaledNoise(List.of(term))).toList();
  }

  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    Stream<Optional<String>> ofLevels = terms.stream().map(term -> term.noise.fault(values, hz));
    return Stream.concat(ofLevels, factors().map(factor -> factor.fault(values, hz)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  @Override
  public Covariance at(List<Channel> channels, double[] hz) {
    return new Scaled(
        terms,
        terms.stream().map(term -> term.noise.at(channels, hz)).toList(),
        hz,
        channels.size());
  }

  /** The covariances of the terms' noises, before their factors, for so many channels. */
  private record Scaled(List<Term> terms, List<Covariance> sources, double[] hz, int channels)
      implements Covariance {

    @Override
    public Covariance select(int[] rows) {
      List<Covariance> selected = sources.stream().map(source -> source.select(rows)).toList();
      return new Scaled(terms, selected, Vectors.select(hz, rows), channels);
    }

    @Override
    public Covariance inUnitsOf(List<double[]> levels) {
      return new Scaled(
          terms, sources.stream().map(source -> source.inUnitsOf(levels)).toList(), hz, channels);
    }

    @Override
    public Evaluator evaluator() {
      return new Sum(this);
    }
  }

  /** Σ factor × covariance over the terms, for one thread. */
  private static final class Sum implements Covariance.Evaluator {
    private final Covariance.Evaluator[] sources;
    private final Product[] factors;
    private final double[][] entries;

    Sum(Scaled scaled) {
      this.sources =
          scaled.sources.stream().map(Covariance::evaluator).toArray(Covariance.Evaluator[]::new);
      this.factors =
          scaled.terms.stream()
              .map(term -> new Product(term.factors, scaled.hz))
              .toArray(Product[]::new);
      this.entries = new double[scaled.channels][scaled.hz.length];
    }

    @Override
    public void evaluate(double[] values) {
      for (int t = 0; t < sources.length; t++) {
        sources[t].evaluate(values);
        factors[t].evaluate(values);
      }
    }

    @Override
    public double[] entry(int channel) {
      double[] sum = entries[channel];
      Arrays.fill(sum, 0);
      for (int t = 0; t < sources.length; t++) {
        ArrayMath.addProducts(factors[t].product, sources[t].entry(channel), sum);
      }
      return sum;
    }

    @Override
    public Optional<double[]> derivative(int parameter, int channel) {
      double[] sum = null;
      for (int t = 0; t < sources.length; t++) {
        double[] ofNoise = sources[t].derivative(parameter, channel).orElse(null);
        double[] ofFactor = factors[t].derivative(parameter);
        if (ofNoise != null) {
          sum = sum == null ? new double[ofNoise.length] : sum;
          ArrayMath.addProducts(factors[t].product, ofNoise, sum);
        }
        if (ofFactor != null) {
          sum = sum == null ? new double[ofFactor.length] : sum;
          ArrayMath.addProducts(ofFactor, sources[t].entry(channel), sum);
        }
      }
      return Optional.ofNullable(sum);
    }
  }

  /** The product of some factors, which is NaN where one is not positive. For one thread. */
  private static final class Product {
    private final PartEvaluator[] curves;
    private final double[][] each;
    private final int[] inputs;
    private final double[] last;
    private final double[] product;

    Product(List<NoiseFactor> factors, double[] hz) {
      this.curves =
          factors.stream()
              .map(one -> new PartEvaluator(one.curve(), hz))
              .toArray(PartEvaluator[]::new);
      this.each = new double[curves.length][0];
      this.inputs =
          factors.stream().map(NoiseFactor::inputs).flatMapToInt(Arrays::stream).sorted().toArray();
      // NaN differs from any first value, and stays in the extra element until the first call.
      this.last = Vectors.filled(inputs.length + 1, Double.NaN);
      this.product = new double[hz.length];
    }

    void evaluate(double[] values) {
      boolean changed = Double.isNaN(last[inputs.length]);
      last[inputs.length] = 0;
      for (int k = 0; k < inputs.length; k++) {
        changed |= last[k] != values[inputs[k]];
        last[k] = values[inputs[k]];
      }
      if (!changed) {
        return;
      }
      Arrays.fill(product, 1);
      for (int c = 0; c < curves.length; c++) {
        double[] factor = curves[c].omega(values);
        each[c] = factor;
        for (int i = 0; i < product.length; i++) {
          product[i] *= factor[i] > 0 ? factor[i] : Double.NaN;
        }
      }
    }

    /** The derivative by the value at an index, or null if no factor reads it. */
    double @Nullable [] derivative(int parameter) {
      if (Arrays.binarySearch(inputs, parameter) < 0) {
        return null;
      }
      double[] sum = new double[product.length];
      double[] work = new double[product.length];
      for (int c = 0; c < curves.length; c++) {
        double[] slope = new double[product.length];
        curves[c].addDerivative(parameter, work, slope);
        double[] factor = each[c];
        for (int i = 0; i < sum.length; i++) {
          sum[i] += slope[i] * (product[i] / factor[i]);
        }
      }
      return sum;
    }
  }
}

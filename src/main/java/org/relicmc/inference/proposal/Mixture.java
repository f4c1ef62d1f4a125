package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/** A normalised mixture of Student's t distributions. */
public final class Mixture {
  private final List<Ellipsoid> shapes;
  private final double[] weights;

  /** Degrees of freedom, chosen so that the density's exponent is a whole number. */
  private final int freedom;

  Mixture(List<Ellipsoid> shapes, double[] weights) {
    this.shapes = shapes;
    this.weights = weights;
    int d = shapes.get(0).dimension();
    this.freedom = 20 + 5 * d;
  }

  public static Mixture of(Ellipsoid shape) {
    return new Mixture(List.of(shape), new double[] {1});
  }

  /** This mixture with a share of its weight given to one more component. */
  public Mixture plus(Ellipsoid shape, double share) {
    return new Mixture(
        Stream.concat(shapes.stream(), Stream.of(shape)).toList(),
        Vectors.of(weights.length + 1, k -> k < weights.length ? weights[k] * (1 - share) : share));
  }

  /** A source of draws and densities, for one thread. */
  public Generator generator(UniformRandomProvider random) {
    return new Generator(random);
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(out, weights);
    for (Ellipsoid shape : shapes) {
      shape.write(out);
    }
  }

  public static Mixture read(DataInput in) throws IOException {
    double[] weights = Binary.readDoubles(in);
    List<Ellipsoid> shapes = new ArrayList<>();
    while (shapes.size() < weights.length) {
      shapes.add(Ellipsoid.read(in));
    }
    return new Mixture(shapes, weights);
  }

  /** Draws from the mixture and evaluates it, allocating nothing. */
  public final class Generator {
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final ContinuousSampler meanSquare;
    private final Ellipsoid[] parts = shapes.toArray(new Ellipsoid[0]);
    private final double[] work = new double[parts[0].dimension()];
    private final int exponent = (freedom + work.length) / 2;
    private final double[] terms = new double[parts.length];
    private final double[] peaks;
    private final double logScale;

    private Generator(UniformRandomProvider random) {
      this.random = random;
      this.normal = ZigguratSampler.NormalizedGaussian.of(random);
      this.meanSquare =
          AhrensDieterMarsagliaTsangGammaSampler.of(random, freedom / 2.0, 2.0 / freedom);
      double[] logPeaks =
          Vectors.of(parts.length, k -> Math.log(weights[k]) - parts[k].logVolume());
      double top = Vectors.max(logPeaks);
      this.peaks = Vectors.map(logPeaks, h -> Math.exp(h - top));
      this.logScale =
          top
              + Gamma.logGamma(exponent)
              - Gamma.logGamma(freedom / 2.0)
              - work.length / 2.0 * Math.log(freedom * Math.PI);
    }

    public void draw(double[] out) {
      int k = 0;
      for (double left = random.nextDouble() - weights[0];
          left > 0 && k + 1 < parts.length;
          left -= weights[k]) {
        k++;
      }
      double spread = 1 / Math.sqrt(meanSquare.sample());
      for (int i = 0; i < out.length; i++) {
        out[i] = spread * normal.sample();
      }
      parts[k].colour(out);
    }

    public double logDensity(double[] x) {
      return logScale + Math.log(sumOfTerms(x));
    }

    /** A component, with a chance in proportion to its share of the density at x. */
    public int drawComponentOf(double[] x) {
      double left = random.nextDouble() * sumOfTerms(x);
      int k = 0;
      while (k + 1 < parts.length && left > terms[k]) {
        left -= terms[k++];
      }
      return k;
    }

    /** ln of that share. */
    public double logShare(int component, double[] x) {
      double sum = sumOfTerms(x);
      return Math.log(terms[component] / sum);
    }

    /** A normal step from x, with a component's shape times a scale. */
    public void drawStep(int component, double[] x, double scale, double[] out) {
      for (int i = 0; i < out.length; i++) {
        out[i] = scale * normal.sample();
      }
      parts[component].colourAbout(x, out);
    }

    private double sumOfTerms(double[] x) {
      double sum = 0;
      for (int k = 0; k < parts.length; k++) {
        double base = freedom / (freedom + parts[k].squaredDistance(x, work));
        double term = peaks[k];
        for (int power = exponent; power > 0; power >>= 1, base *= base) {
          term *= (power & 1) == 0 ? 1 : base;
        }
        terms[k] = term;
        sum += term;
      }
      return sum;
    }
  }
}

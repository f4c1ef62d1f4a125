package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.search.Peak;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/**
 * A normalised mixture of Student's t distributions. Each component is nearly Gaussian, but for a
 * small weight with tails almost as heavy as Cauchy's. Components may lie in the coordinates of a
 * {@link Transport}.
 */
public final class Mixture {
  private static final double HEAVY_WEIGHT = 0.06;

  private final List<Component> components;
  private final double heavyWeight;

  /** Why a component is there. */
  enum Role {
    /** A part of the posterior. */
    FITTED,
    /** A component of an earlier fit, which errs elsewhere. */
    EARLIER,
    /** A defensive component, for what every fit misses. Checkpoints store this name. */
    GUARD
  }

  /**
   * A shape in the coordinates of a transport. Components with the same transport stand together.
   */
  private record Component(Ellipsoid shape, double weight, Transport transport, Role role) {
    Component times(double factor) {
      return new Component(shape, weight * factor, transport, role);
    }
  }

  private Mixture(List<Component> components, double heavyWeight) {
    this.components = components;
    this.heavyWeight = heavyWeight;
  }

  public static Mixture of(Ellipsoid shape) {
    return of(new MixtureFit.Components(List.of(shape), new double[] {1}), Transport.NONE);
  }

  static Mixture of(MixtureFit.Components fit, Transport transport) {
    return new Mixture(
        IntStream.range(0, fit.weights().length)
            .mapToObj(
                k -> new Component(fit.shapes().get(k), fit.weights()[k], transport, Role.FITTED))
            .toList(),
        HEAVY_WEIGHT);
  }

  /** This mixture and one more part of the posterior, which gets a weight out of 1. */
  Mixture withPart(Ellipsoid shape, double weight) {
    return with(List.of(new Component(shape, 1, Transport.NONE, Role.FITTED)), weight);
  }

  /** This mixture and a defensive component, which gets a weight out of 1. */
  public Mixture withDefensive(Ellipsoid shape, double weight) {
    return with(List.of(new Component(shape, 1, Transport.NONE, Role.GUARD)), weight);
  }

  /** This mixture and a defensive component for each peak, which share a weight by their masses. */
  Mixture withDefensive(List<Peak> peaks, double weight) {
    double logTotal = Peak.logMass(peaks);
    return with(
        peaks.stream()
            .map(
                p ->
                    new Component(
                        p.shape(), Math.exp(p.logMass() - logTotal), Transport.NONE, Role.GUARD))
            .toList(),
        weight);
  }

  /** This mixture and the fitted components of another, which get a weight out of 1 together. */
  public Mixture withEarlier(Mixture earlier, double weight) {
    return with(
        earlier.components.stream()
            .filter(c -> c.role == Role.FITTED)
            .map(c -> new Component(c.shape, c.weight, c.transport, Role.EARLIER))
            .toList(),
        weight);
  }

  private Mixture with(List<Component> more, double weight) {
    double total = more.stream().mapToDouble(Component::weight).sum();
    return new Mixture(
        Stream.concat(
                components.stream().map(c -> c.times(1 - weight)),
                more.stream().map(c -> c.times(weight / total)))
            .toList(),
        heavyWeight);
  }

  /** A source of draws and densities, for one thread. */
  public Generator generator(UniformRandomProvider random) {
    return new Generator(random);
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(out, components.stream().mapToDouble(Component::weight).toArray());
    Transport last = Transport.NONE;
    for (Component component : components) {
      component.shape.write(out);
      out.writeUTF(component.role.name());
      out.writeBoolean(component.transport.equals(last));
      if (!component.transport.equals(last)) {
        last = component.transport;
        last.write(out);
      }
    }
    out.writeDouble(heavyWeight);
  }

  /**
   * Reads a mixture. In a checkpoint of format 1 it has no transport and no heavy tails, and ends
   * with two guards.
   */
  public static Mixture read(DataInput in, int format) throws IOException {
    double[] weights = Binary.readDoubles(in);
    List<Component> components = new ArrayList<>();
    Transport transport = Transport.NONE;
    for (int k = 0; k < weights.length; k++) {
      Ellipsoid shape = Ellipsoid.read(in);
      Role role =
          format > 1
              ? Role.valueOf(in.readUTF())
              : k == 0 || k < weights.length - 2 ? Role.FITTED : Role.GUARD;
      transport = format == 1 || in.readBoolean() ? transport : Transport.read(in);
      components.add(new Component(shape, weights[k], transport, role));
    }
    return new Mixture(components, format == 1 ? 0 : in.readDouble());
  }

  /**
   * The radial part of a t distribution whose degrees of freedom make its exponent a whole number.
   */
  private record Tail(int freedom, int exponent, double logNorm) {
    static Tail of(int freedom, int d) {
      return new Tail(
          freedom,
          (freedom + d) / 2,
          Gamma.logGamma((freedom + d) / 2.0)
              - Gamma.logGamma(freedom / 2.0)
              - d / 2.0 * Math.log(freedom * Math.PI));
    }

    double at(double squaredDistance) {
      double base = freedom / (freedom + squaredDistance);
      double result = (exponent & 1) == 0 ? 1 : base;
      for (int power = exponent >> 1; power > 0; power >>= 1) {
        base *= base;
        if ((power & 1) != 0) {
          result *= base;
        }
      }
      return result;
    }

    ContinuousSampler meanSquare(UniformRandomProvider random) {
      return AhrensDieterMarsagliaTsangGammaSampler.of(random, freedom / 2.0, 2.0 / freedom);
    }
  }

  /** Draws from the mixture and evaluates it, allocating nothing. */
  public final class Generator {
    private final Ellipsoid[] parts =
        components.stream().map(Component::shape).toArray(Ellipsoid[]::new);
    private final double[] weights = components.stream().mapToDouble(Component::weight).toArray();
    private final int dimension = parts[0].dimension();
    private final Tail light = Tail.of(20 + 5 * dimension, dimension);
    private final Tail heavy = Tail.of(2 + dimension % 2, dimension);
    private final double heavyFactor =
        heavyWeight / (1 - heavyWeight) * Math.exp(heavy.logNorm - light.logNorm);
    private final Transport.Mapper[] mappers = new Transport.Mapper[parts.length];
    private final int[] fitted =
        IntStream.range(0, parts.length)
            .filter(k -> components.get(k).role == Role.FITTED)
            .toArray();
    private final double[] work = new double[dimension];
    private final double[] image = new double[dimension];
    private final double[] terms = new double[parts.length];
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final ContinuousSampler lightSquare;
    private final ContinuousSampler heavySquare;
    private final double[] peaks;
    private final double logScale;

    private Generator(UniformRandomProvider random) {
      this.random = random;
      this.normal = ZigguratSampler.NormalizedGaussian.of(random);
      this.lightSquare = light.meanSquare(random);
      this.heavySquare = heavy.meanSquare(random);
      Arrays.setAll(
          mappers,
          k ->
              k > 0 && components.get(k).transport.equals(components.get(k - 1).transport)
                  ? mappers[k - 1]
                  : components.get(k).transport.mapper());
      double[] logPeaks =
          Vectors.of(
              parts.length,
              k -> Math.log(weights[k]) - parts[k].logVolume() + mappers[k].logUnit());
      double top = Vectors.max(logPeaks);
      this.peaks = Vectors.map(logPeaks, h -> Math.exp(h - top));
      this.logScale = top + light.logNorm + Math.log1p(-heavyWeight);
    }

    public void draw(double[] out) {
      int k = 0;
      for (double left = random.nextDouble() - weights[0];
          left > 0 && k + 1 < parts.length;
          left -= weights[k]) {
        k++;
      }
      fill(
          image,
          1 / Math.sqrt((random.nextDouble() < heavyWeight ? heavySquare : lightSquare).sample()));
      parts[k].colour(image);
      mappers[k].inverse(image, out);
    }

    private void fill(double[] z, double spread) {
      for (int i = 0; i < z.length; i++) {
        z[i] = spread * normal.sample();
      }
    }

    public double logDensity(double[] x) {
      return logScale + Math.log(sumOfTerms(x));
    }

    /**
     * A normal step from x, shaped like a component that is chosen by its responsibility there.
     *
     * @return the Hastings ratio, in which that choice is an auxiliary variable
     */
    public double step(double[] x, double scale, double[] out) {
      double sum = sumOfTerms(x);
      int k = responsible(sum);
      double back = mappers[k].forward(x, image) * sum / terms[k];
      fill(work, scale);
      return stepped(k, back, out);
    }

    /**
     * A step from x that draws a random block of whitened coordinates anew, and keeps the others.
     * They are those of a component that is chosen as in {@link #step}.
     *
     * @return the Hastings ratio
     */
    public double redraw(double[] x, int size, double[] out) {
      double sum = sumOfTerms(x);
      int k = responsible(sum);
      double back = mappers[k].forward(x, image) * sum / terms[k];
      parts[k].squaredDistance(image, work);
      double logRatio = 0;
      for (int i = 0, wanted = size; i < dimension; i++) {
        double drawn = work[i];
        if (random.nextInt(dimension - i) < wanted) {
          wanted--;
          drawn = normal.sample();
          logRatio += (drawn * drawn - work[i] * work[i]) / 2;
        }
        work[i] = drawn - work[i];
      }
      return logRatio + stepped(k, back, out);
    }

    /** A component that is drawn by its share of the sum of the terms. */
    private int responsible(double sum) {
      double left = random.nextDouble() * sum;
      int k = 0;
      while (k + 1 < parts.length && left > terms[k]) {
        left -= terms[k++];
      }
      return k;
    }

    /**
     * Moves the image by the whitened step in {@code work}, and returns the Hastings ratio of a
     * symmetric step.
     *
     * @param back the Jacobian at the start, over the component's responsibility there
     */
    private double stepped(int k, double back, double[] out) {
      parts[k].colourAbout(image, work);
      mappers[k].inverse(work, out);
      double forth = mappers[k].forward(out, image) * sumOfTerms(out);
      return Math.log(back * terms[k] / forth);
    }

    /** Each fitted component's fraction of their joint density at x. */
    public double[] responsibilities(double[] x) {
      sumOfTerms(x);
      double[] responsibilities = Vectors.select(terms, fitted);
      double sum = Vectors.sum(responsibilities);
      for (int k = 0; k < responsibilities.length; k++) {
        responsibilities[k] = sum > 0 ? responsibilities[k] / sum : 0;
      }
      return responsibilities;
    }

    @SuppressWarnings("ReferenceEquality") // Neighbours weight one mapper.
    private double sumOfTerms(double[] x) {
      double jacobian = 0;
      double sum = 0;
      for (int k = 0; k < parts.length; k++) {
        if (k == 0 || mappers[k] != mappers[k - 1]) {
          jacobian = mappers[k].forward(x, image);
        }
        double squared = jacobian == 0 ? 0 : parts[k].squaredDistance(image, work);
        terms[k] = jacobian * peaks[k] * (light.at(squared) + heavyFactor * heavy.at(squared));
        sum += terms[k];
      }
      return sum;
    }
  }

  /** Several mixtures together, in proportion to their weights. */
  static Mixture sum(List<Mixture> parts, double[] weights) {
    double total = Vectors.sum(weights);
    return new Mixture(
        IntStream.range(0, weights.length)
            .boxed()
            .flatMap(p -> parts.get(p).components.stream().map(c -> c.times(weights[p] / total)))
            .toList(),
        HEAVY_WEIGHT);
  }

  /** Some of the fitted components, counted among those alone. */
  Mixture part(IntPredicate chosen) {
    List<Component> fitted = components.stream().filter(c -> c.role == Role.FITTED).toList();
    return new Mixture(List.of(), heavyWeight)
        .with(IntStream.range(0, fitted.size()).filter(chosen).mapToObj(fitted::get).toList(), 1);
  }
}

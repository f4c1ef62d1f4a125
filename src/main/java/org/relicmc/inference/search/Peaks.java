package org.relicmc.inference.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.optimiser.Optimiser;
import org.relicmc.inference.optimiser.QuasiNewton;
import org.relicmc.inference.optimiser.Step;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;

/** The known peaks of a posterior, which grow by climbs and by exchanges of parameters. */
final class Peaks {
  /** So many are kept unless they are negligible; beyond them, only those with mass are. */
  private static final int ALWAYS_KEPT = 64;

  /**
   * A peak with a smaller ln of its mass, relative to the greatest, is dropped. A ridge can hold
   * far more than its peak.
   */
  private static final double NEGLIGIBLE = -25;

  /** A peak has mass if ln of its fraction of the mass of all peaks is above this. */
  private static final double WITH_MASS = -10;

  /** One exchange is tried by a climb for so many calls that may be spent on finding them. */
  private static final int CALLS_PER_EXCHANGE = 512;

  private final ParameterSpace space;
  private final LogDensity density;
  private final UniformRandomProvider random;
  private final double[] priorSigma;
  private final List<Peak> all = new ArrayList<>();

  /** The peaks that an exchange reached from another. */
  private final Set<Peak> images = new HashSet<>();

  Peaks(ParameterSpace space, LogDensity density, UniformRandomProvider random) {
    this.space = space;
    this.density = density;
    this.random = random;
    this.priorSigma = space.priorSigmas();
  }

  /** Every peak in the order of finding; not a copy. */
  List<Peak> all() {
    return all;
  }

  boolean isImage(Peak peak) {
    return images.contains(peak);
  }

  /** Climbs from a point, and returns the peak that it reaches, which is kept if it is new. */
  Optional<Peak> climb(double[] start) {
    LogBarrier objective = new LogBarrier(density, space.bounds(), priorSigma);
    QuasiNewton model = new QuasiNewton(objective);
    List<Peak> met = new ArrayList<>();
    Optimiser.Result result =
        new Optimiser(Optimiser.ROUGH, 60 + 8 * start.length)
            .maximise(
                Step.to(objective, start),
                model,
                point -> holding(point).map(met::add).isPresent());
    if (!met.isEmpty() || result.stop() == Optimiser.Stop.NOT_FINITE) {
      return met.stream().findFirst();
    }
    double[] top = result.last().end();
    Optional<Peak> peak = holding(top);
    if (peak.isEmpty()) {
      peak =
          Ellipsoid.of(top, model.covariance())
              .flatMap(rough -> LocalShape.atMaximum(top, objective, rough))
              .map(shape -> Peak.of(top, shape, density, random));
      peak.ifPresent(all::add);
    }
    return peak;
  }

  /** The known peak that a point is on, or else the one that a climb from it reaches. */
  Optional<Peak> above(double[] point) {
    return holding(point).or(() -> climb(point));
  }

  /** The known peak that a point is on; a point that stands above it is on a narrower one. */
  private Optional<Peak> holding(double[] point) {
    for (Peak peak : all) {
      if (peak.holds(point)
          && density.applyAsDouble(point) < peak.logPosterior() + 1 + point.length / 2.0) {
        return Optional.of(peak);
      }
    }
    return Optional.empty();
  }

  /**
   * Finds the exchanges that lead from one peak to another, and applies them to every peak with
   * mass, until no new one comes of it or the list is full.
   */
  void exchange(Peak origin, int calls) {
    List<Exchange> useful = new ArrayList<>();
    List<Exchange> tried =
        new ExchangeSearch(space, density, origin.point()).best(origin::holds, calls);
    for (Exchange exchange : tried.subList(0, Math.min(tried.size(), calls / CALLS_PER_EXCHANGE))) {
      double[] image = exchange.apply(origin.point(), space);
      // A climb that goes far has found its peak by chance.
      if (above(image)
          .filter(peak -> distance(image, peak.point()) < distance(image, origin.point()) / 2)
          .isPresent()) {
        useful.add(exchange);
      }
    }
    Set<Peak> done = new HashSet<>();
    while (!useful.isEmpty() && withMass(all).size() < PeakSearch.MOST_PEAKS) {
      Optional<Peak> next = withMass(all).stream().filter(peak -> !done.contains(peak)).findFirst();
      if (next.isEmpty()) {
        return;
      }
      done.add(next.get());
      for (Exchange exchange : useful) {
        above(exchange.apply(next.get().point(), space))
            .filter(peak -> !done.contains(peak))
            .ifPresent(images::add);
      }
    }
  }

  private double distance(double[] from, double[] to) {
    double[] scaled = Vectors.of(from.length, a -> (to[a] - from[a]) / priorSigma[a]);
    return Math.sqrt(ArrayMath.dot(scaled, scaled));
  }

  /** The peaks that could matter, the most massive first. */
  List<Peak> kept() {
    List<Peak> sorted = byMass(all);
    return sorted.stream()
        .filter(peak -> peak.logMass() > sorted.get(0).logMass() + NEGLIGIBLE)
        .limit(Math.max(ALWAYS_KEPT, Math.min(PeakSearch.MOST_PEAKS, withMass(all).size())))
        .toList();
  }

  /** Those of some peaks that have mass, the most massive first. */
  static List<Peak> withMass(List<Peak> peaks) {
    double least = Peak.logMass(peaks) + WITH_MASS;
    return byMass(peaks).stream().filter(peak -> peak.logMass() > least).toList();
  }

  private static List<Peak> byMass(List<Peak> peaks) {
    return peaks.stream().sorted(Comparator.comparingDouble(peak -> -peak.logMass())).toList();
  }
}

package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Compression;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Target;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;

/**
 * The likelihood that a search and a sampler call. It is compressed, where allowed, to match each
 * set of probes that it is given.
 */
public final class TunedLikelihood {
  private static final int FIRST_PROBES = 14;

  /** How far above the best known ln L a compressed value is still believed. */
  private static final double HEADROOM = 5;

  private final Experiment experiment;
  private final List<LikelihoodTerm> terms;
  private final @Nullable Compression compression;
  private final Runnable onCall;
  private final List<List<double[]>> probes = new ArrayList<>();
  private List<CompressedSum> compressed = List.of();
  private double ceiling = Double.POSITIVE_INFINITY;

  /** Starts as the direct likelihood, and runs {@code onCall} at each call that a search makes. */
  TunedLikelihood(
      Experiment experiment, List<LikelihoodTerm> terms, boolean compress, Runnable onCall) {
    this.experiment = experiment;
    this.terms = terms;
    this.compression = compress ? new Compression(terms, widestSpacing(experiment)) : null;
    this.onCall = onCall;
  }

  /** A feature that the parameters move could fall between the nodes where no probe has put it. */
  private static double widestSpacing(Experiment experiment) {
    return experiment.features(experiment.signal(), experiment.space().ranges()).stream()
        .filter(Spectrum.Feature::moves)
        .mapToDouble(feature -> feature.logWidth() / 2)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The values at the injection, if the prior allows it, and at some draws from the prior. */
  List<double[]> firstProbes() {
    ParameterSpace space = experiment.space();
    JointPrior prior = new JointPrior(space);
    UniformRandomProvider random = experiment.seed().child("probes").stream();
    Stream<double[]> injection =
        experiment.trueCoordinates().stream()
            .filter(point -> prior.logDensity(point) > Double.NEGATIVE_INFINITY);
    Stream<double[]> draws = Stream.generate(() -> prior.draw(random)).limit(FIRST_PROBES);
    return Stream.concat(injection, draws).map(space::values).toList();
  }

  boolean compressible() {
    return compression != null;
  }

  /** Compresses for a posterior of which nothing is known yet. */
  void compressAcrossPrior() {
    if (compression != null) {
      ceiling = Vectors.max(compression.probe(firstProbes()));
      compressed = compression.compress(ceiling, 1);
    }
  }

  /** Whether its panels can serve another draw of the same data's noise. */
  boolean reusable() {
    return compressed() && compressed.get(0).reference() != null;
  }

  /** Compresses on the panels of a {@link #reusable} likelihood, with no probe. */
  void compressLike(TunedLikelihood earlier) {
    compressed =
        Objects.requireNonNull(compression)
            .compressLike(Objects.requireNonNull(earlier.compression));
    double[] typical = Objects.requireNonNull(compressed.get(0).reference());
    ceiling = target().likelihood().get().at(typical) + 2 * HEADROOM;
  }

  /** Compresses again, to match these posterior values too, and returns the direct ln L at each. */
  public double[] refine(List<double[]> posterior, double strictness) {
    if (!Objects.requireNonNull(compression).probed()) {
      compression.probe(firstProbes());
    }
    probes.add(posterior);
    double[] direct = compression.probe(posterior);
    compressed = compression.compress(Vectors.median(direct), strictness);
    believeUpTo(direct);
    return direct;
  }

  /** Each set of values that it has been refined at, in order. */
  List<List<double[]>> probes() {
    return List.copyOf(probes);
  }

  /**
   * Sets the highest ln L that is believed of the compression, given ln L at some draws from the
   * posterior.
   */
  void believeUpTo(double[] posterior) {
    ceiling =
        Vectors.max(posterior)
            + HEADROOM
            + 2 * (Vectors.max(posterior) - Vectors.median(posterior));
  }

  /** Whether a value of ln L is higher than is believed of the compression. */
  boolean doubts(double logLikelihood) {
    return logLikelihood > ceiling;
  }

  /** How many such values have been computed again, directly. */
  long recomputed() {
    return compression == null ? 0 : compression.recomputed();
  }

  /** Gives up compression. */
  public void useDirect() {
    compressed = List.of();
  }

  public boolean compressed() {
    return !compressed.isEmpty();
  }

  /** A new evaluator that uses every datum, for one thread. */
  public LogLikelihood direct() {
    return LikelihoodTerm.product(terms);
  }

  /** The posterior as it is now, which is one fixed function. */
  public Target target() {
    return target(Double.NEGATIVE_INFINITY);
  }

  /** The posterior for a search, whose evaluators come to believe higher values as it climbs. */
  Target searchTarget() {
    Supplier<LogLikelihood> evaluators = target(HEADROOM).likelihood();
    return new Target(experiment.space(), () -> watched(evaluators.get()));
  }

  /** An evaluator whose calls count as those of a search. */
  LogLikelihood watched(LogLikelihood evaluator) {
    return LogLikelihood.over(
        evaluator::expect,
        values -> {
          onCall.run();
          return evaluator.at(values);
        });
  }

  private Target target(double headroom) {
    List<CompressedSum> now = compressed;
    double limit = ceiling;
    if (now.isEmpty()) {
      return new Target(experiment.space(), this::direct);
    }
    Compression used = Objects.requireNonNull(compression);
    return new Target(experiment.space(), () -> used.likelihood(now, limit, headroom));
  }

  /** The number of frequencies at which the likelihood in use evaluates the signal. */
  public int nodes() {
    return terms()
        - compressed.stream().mapToInt(q -> q.sum().abscissa().length - q.rows().length).sum();
  }

  /** The number of frequencies at which the direct likelihood evaluates the signal. */
  public int terms() {
    return terms.stream().mapToInt(LikelihoodTerm::size).sum();
  }
}

package org.relicmc.inference.likelihood;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Vectors;

/**
 * Builds the compressed likelihood of several terms from probe points. Probes in the posterior are
 * matched closely. The others are matched in proportion to how far below it they lie, which is
 * enough to keep the compression from inventing or hiding a mode there.
 */
public final class Compression {
  /** The error in ln L allowed to one panel at a typical posterior point. */
  private static final double PANEL_TOLERANCE = 1.5e-3;

  private final List<LikelihoodTerm> terms;
  private final List<SmoothSum> sums;
  private final List<LikelihoodTerm> others;

  /** One for each sum, from the first probe on. */
  private final List<Compressor> compressors = new ArrayList<>();

  private final double widestSpacing;
  private final List<Point> points = new ArrayList<>();
  private final LongAdder recomputed = new LongAdder();

  private record Point(List<Compressor.Probe> probes, double logLikelihood) {}

  public Compression(List<LikelihoodTerm> terms, double widestSpacing) {
    this.terms = terms;
    this.sums = terms.stream().flatMap(term -> term.compressible().stream()).toList();
    this.others = terms.stream().filter(term -> term.compressible().isEmpty()).toList();

    this.widestSpacing = widestSpacing;
  }

  /** Whether its sums have been probed. */
  public boolean probed() {
    return !compressors.isEmpty() || !points.isEmpty();
  }

  /**
   * Compresses with no probe, on the panels that were last chosen for another draw of the same
   * data's noise.
   */
  public List<CompressedSum> compressLike(Compression other) {
    return IntStream.range(0, sums.size())
        .mapToObj(s -> other.compressors.get(s).panels().orElseThrow().compress(sums.get(s)))
        .toList();
  }

  /** Adds probes at these values, and returns the direct ln L at each. */
  public double[] probe(List<double[]> values) {
    if (!probed()) {
      sums.forEach(sum -> compressors.add(new Compressor(sum)));
    }
    LogLikelihood rest = LikelihoodTerm.product(others);
    rest.expect(values);
    compressors.forEach(compressor -> compressor.expect(values));
    return values.stream().mapToDouble(point -> probe(point, rest)).toArray();
  }

  private double probe(double[] values, LogLikelihood rest) {
    List<Compressor.Probe> probes = compressors.stream().map(c -> c.probe(values)).toList();
    double total =
        probes.stream().mapToDouble(Compressor.Probe::logLikelihood).sum() + rest.at(values);
    if (Double.isFinite(total)) {
      points.add(new Point(probes, total));
    }
    return total;
  }

  /** Compresses for the probes so far, given a typical ln L and a divisor of every tolerance. */
  public List<CompressedSum> compress(double typical, double strictness) {
    Optional<Point> reference =
        points.stream().min(Comparator.comparingDouble(p -> Math.abs(p.logLikelihood() - typical)));
    if (reference.isEmpty()) {
      return sums.stream().map(CompressedSum::whole).toList();
    }
    double[] depths =
        Vectors.of(points.size(), p -> Math.max(0, typical - points.get(p).logLikelihood()));
    double[] tolerances =
        Vectors.map(
            depths, d -> PANEL_TOLERANCE * (1 + d) / strictness + 0.03 * Math.max(0, d - 20));
    List<CompressedSum> compressed = new ArrayList<>();
    for (Compressor compressor : compressors) {
      int index = compressed.size();
      List<Compressor.Probe> probes = points.stream().map(p -> p.probes().get(index)).toList();
      Compressor.Probe exact = reference.get().probes().get(index);
      compressed.add(compressor.compress(exact, probes, tolerances, widestSpacing));
    }
    return compressed;
  }

  /**
   * The compressed likelihood, for one thread. Far from the probes interpolation can give NaN or a
   * false peak, so any value that is not below a ceiling is recomputed directly.
   *
   * @param headroom how far above each directly computed value the ceiling is then lifted. Sampling
   *     needs a fixed function, and passes −∞; a search that is still climbing need not.
   */
  public LogLikelihood likelihood(
      List<CompressedSum> compressed, double firstCeiling, double headroom) {
    List<LogLikelihood> factors = new ArrayList<>();
    compressed.forEach(sum -> factors.add(sum.likelihood()));
    others.forEach(term -> factors.add(term.evaluator()));
    LogLikelihood fast = LogLikelihood.product(factors);
    return new LogLikelihood() {
      private @Nullable LogLikelihood direct;
      private double ceiling = firstCeiling;

      @Override
      public void expect(List<double[]> points) {
        fast.expect(points);
      }

      @Override
      public double at(double[] values) {
        double result = fast.at(values);
        if (result < ceiling) {
          return result;
        }
        if (direct == null) {
          direct = LikelihoodTerm.product(terms);
        }
        recomputed.increment();
        result = direct.at(values);
        ceiling = result + headroom > ceiling ? result + headroom : ceiling;
        return result;
      }
    };
  }

  /** How many values of its likelihoods have been recomputed directly. */
  public long recomputed() {
    return recomputed.sum();
  }
}

package org.relicmc.inference.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;

/**
 * A smooth sum that is compressed with no knowledge of the posterior, and checked at every point.
 * It is computed by ever finer rules, each with its own panels and nodes, until three in a row
 * agree. Where they never do, every row is summed. Two rules alone would too often agree by chance
 * about a kink.
 */
public final class RefinedSum {
  /** How closely three rules must agree in ln L. */
  private static final double TOLERANCE = 1e-4;

  /** What the tolerance gains for each unit of ln L below the highest probe. */
  private static final double TOLERANCE_BY_DEPTH = 1e-6;

  private static final double LEAST_PANELS = 6;
  private static final double GROWTH = 1.3;
  private static final int MOST_RULES = 12;

  private final LikelihoodTerm term;
  private final List<CompressedSum> rules;
  private final double highest;

  private RefinedSum(LikelihoodTerm term, List<CompressedSum> rules, double highest) {
    this.term = term;
    this.rules = rules;
    this.highest = highest;
  }

  /**
   * A term with the ln L of another, which is quicker if that can be compressed. Rules that are
   * found wrong at a probe are left out, and so are those with which the probes take longer.
   *
   * @param probes values of all parameters, from across the range in which it will be used
   * @param widestSpacing the greatest mean distance between nodes at which no feature is missed
   */
  public static LikelihoodTerm of(
      LikelihoodTerm term, List<double[]> probes, double widestSpacing) {
    SmoothSum sum = term.compressible().orElse(null);
    if (sum == null || probes.isEmpty()) {
      return term;
    }
    double[] direct =
        Vectors.map(
            term.evaluator().atEach(probes),
            value -> Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value);
    int best = Vectors.indexOfMax(direct);
    List<CompressedSum> rules = rules(sum, probes.get(best), widestSpacing);
    for (int first = 0; first + 3 <= rules.size(); first++) {
      RefinedSum refined = new RefinedSum(term, rules.subList(first, rules.size()), direct[best]);
      LogLikelihood agreed = refined.agreed();
      double[] values = agreed.atEach(probes);
      // A comparison with NaN, which is where the rules disagree, fails.
      if (IntStream.range(0, values.length)
          .noneMatch(p -> Math.abs(values[p] - direct[p]) > 10 * refined.tolerance(direct[p]))) {
        return Arrays.stream(values).allMatch(Double::isNaN) ? term : refined::evaluator;
      }
    }
    return term;
  }

  /** Rules of growing size, which together have at most half as many nodes as there are rows. */
  private static List<CompressedSum> rules(SmoothSum sum, double[] reference, double spacing) {
    double[] abscissa = sum.abscissa();
    double span = abscissa[abscissa.length - 1] - abscissa[0];
    // The first three rules have over three times the nodes of the first.
    double panels = Math.max(LEAST_PANELS, span / (2 * spacing * ChebyshevPanel.MOST_NODES));
    CompressedSum whole = CompressedSum.whole(sum);
    double[][] scales = sum.scales(reference);
    double[] exact = whole.sums(reference);
    List<CompressedSum> rules = new ArrayList<>();
    int allowed = abscissa.length / 2;
    while (rules.size() < MOST_RULES && panels < allowed) {
      // An island of rows may be one panel of every rule, so the number of nodes alternates.
      int nodes = ChebyshevPanel.MOST_NODES - rules.size() % 2;
      CompressedSum rule = rule(whole, scales, (int) Math.ceil(panels), nodes);
      allowed -= rule.rows().length;
      if (allowed >= 0) {
        rules.add(rule.matching(exact, reference));
      }
      panels *= GROWTH;
    }
    return rules;
  }

  /** The rule of equally wide panels. A panel whose rows cannot hold its nodes is kept whole. */
  private static CompressedSum rule(CompressedSum whole, double[][] scales, int panels, int nodes) {
    double[] abscissa = whole.sum().abscissa();
    double width = (abscissa[abscissa.length - 1] - abscissa[0]) / panels;
    double[][] weights = new double[scales.length][abscissa.length];
    IntStream.Builder kept = IntStream.builder();
    for (int p = 1, from = 0; from < abscissa.length; p++) {
      int to = from;
      while (to < abscissa.length && (p == panels || abscissa[to] < abscissa[0] + p * width)) {
        to++;
      }
      int[] rows = IntStream.range(from, to).toArray();
      double[][] folded = select(whole.weights(), rows);
      if (rows.length > nodes) {
        ChebyshevPanel panel = new ChebyshevPanel(abscissa, whole.weights(), scales, from, to);
        if (panel.nodes(nodes).length == nodes) {
          rows = panel.nodes(nodes);
          folded = panel.weights(rows);
        }
      }
      for (int j = 0; j < rows.length; j++) {
        kept.add(rows[j]);
        for (int c = 0; c < weights.length; c++) {
          weights[c][rows[j]] = folded[c][j];
        }
      }
      from = to;
    }
    int[] rows = kept.build().toArray();
    return new CompressedSum(
        whole.sum(), rows, select(weights, rows), new double[weights.length], null);
  }

  private static double[][] select(double[][] weights, int[] rows) {
    return Arrays.stream(weights).map(all -> Vectors.select(all, rows)).toArray(double[][]::new);
  }

  private double tolerance(double logLikelihood) {
    return TOLERANCE + TOLERANCE_BY_DEPTH * Math.max(0, highest - logLikelihood);
  }

  /** ln L by the last of the first three successive rules that agree; NaN if none do. */
  private LogLikelihood agreed() {
    LogLikelihood[] byRule =
        rules.stream().map(CompressedSum::likelihood).toArray(LogLikelihood[]::new);
    return values -> {
      double first = Double.NaN;
      double second = Double.NaN;
      for (LogLikelihood rule : byRule) {
        double third = rule.at(values);
        double tolerance = tolerance(third);
        if (Double.isFinite(third)
            && Math.abs(third - second) <= tolerance
            && Math.abs(third - first) <= tolerance) {
          return third;
        }
        first = second;
        second = third;
      }
      return Double.NaN;
    };
  }

  private LogLikelihood evaluator() {
    LogLikelihood agreed = agreed();
    LogLikelihood direct = term.evaluator();
    return values -> {
      double result = agreed.at(values);
      return Double.isNaN(result) ? direct.at(values) : result;
    };
  }
}

package org.relicmc.inference.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * Compresses one smooth sum. The abscissa is halved until each panel, with as few nodes as will do,
 * reproduces the direct ln L at every probe. A panel that never does is summed row by row, so a
 * sharp feature costs time and not accuracy.
 */
public final class Compressor implements Batched {
  private static final int[] NODE_COUNTS = {3, 5, 7, ChebyshevPanel.MOST_NODES};
  private static final int MOST_LEAVES = 1024;

  /** A longer panel is made from its halves, so that the rows are passed over only once. */
  private static final int JOINED_FROM_ROWS = 512;

  private final SmoothSum sum;
  private final double[] abscissa;
  private final double[][] weights;
  private final SmoothSum.Terms everyRow;
  private final int[] edges;
  private final Span root;
  private @Nullable Panels latest;

  /** Leaves {@code first} to {@code last - 1}, with the two halves unless it is one leaf. */
  private record Span(int first, int last, List<Span> halves) {}

  /** What one span adds to a {@link CompressedSum}. */
  private record Part(Panels.Panel panel, double[][] weights, double[] offsets) {}

  /** What one compression must meet; see {@link #compress}. */
  private record Goal(Probe reference, List<Probe> probes, double[] tolerances, double spacing) {}

  /** The direct sums at one point, over each leaf and in all. */
  public record Probe(double[] values, double[][] leafSums, double[] sums, double logLikelihood) {}

  public Compressor(SmoothSum sum) {
    CompressedSum whole = CompressedSum.whole(sum);
    this.sum = sum;
    this.abscissa = sum.abscissa();
    this.weights = whole.weights();
    this.everyRow = sum.terms(whole.rows(), weights);
    List<Integer> cuts = new ArrayList<>(List.of(0));
    int leafRows = Math.max(ChebyshevPanel.MOST_NODES, abscissa.length / MOST_LEAVES);
    this.root = divide(0, abscissa.length, leafRows, cuts);
    this.edges = cuts.stream().mapToInt(Integer::intValue).toArray();
  }

  private Span divide(int from, int to, int leafRows, List<Integer> cuts) {
    int first = cuts.size() - 1;
    if (to - from <= leafRows) {
      cuts.add(to);
      return new Span(first, first + 1, List.of());
    }
    int found = Arrays.binarySearch(abscissa, from, to, (abscissa[from] + abscissa[to - 1]) / 2);
    int cut = Math.max(from + 1, Math.min(to - 1, found >= 0 ? found : -found - 1));
    List<Span> halves = List.of(divide(from, cut, leafRows, cuts), divide(cut, to, leafRows, cuts));
    return new Span(first, cuts.size() - 1, halves);
  }

  @Override
  public void expect(List<double[]> points) {
    everyRow.expect(points);
  }

  /** Sums every row at these values. */
  public Probe probe(double[] values) {
    everyRow.evaluate(values);
    double[][] leafSums = new double[weights.length][edges.length - 1];
    double[] leaf = new double[weights.length];
    for (int l = 0; l + 1 < edges.length; l++) {
      everyRow.accumulate(edges[l], edges[l + 1], leaf);
      for (int c = 0; c < leaf.length; c++) {
        leafSums[c][l] = leaf[c];
        leaf[c] = 0;
      }
    }
    double[] sums = Vectors.of(weights.length, c -> Vectors.sum(leafSums[c]));
    return new Probe(values, leafSums, sums, sum.logLikelihood(sums));
  }

  /**
   * The compressed sum that is exact at the reference and close at the probes.
   *
   * @param tolerances for each probe, the error in ln L allowed to each panel
   * @param widestSpacing the greatest mean distance between nodes, for features that probes may
   *     miss
   */
  public CompressedSum compress(
      Probe reference, List<Probe> probes, double[] tolerances, double widestSpacing) {
    Search search = new Search(new Goal(reference, probes, tolerances, widestSpacing));
    search.cover(root);
    List<Part> parts = search.parts;
    double[][] joined = new double[weights.length][];
    double[] offsets = new double[weights.length];
    for (int c = 0; c < joined.length; c++) {
      int channel = c;
      joined[c] =
          parts.stream().flatMapToDouble(part -> Arrays.stream(part.weights()[channel])).toArray();
      offsets[c] = parts.stream().mapToDouble(part -> part.offsets()[channel]).sum();
    }
    int[] rows = parts.stream().flatMapToInt(part -> Arrays.stream(part.panel().nodes())).toArray();
    latest =
        new Panels(reference.values(), search.scales, parts.stream().map(Part::panel).toList());
    return new CompressedSum(sum, rows, joined, offsets, reference.values());
  }

  /** The panels of the latest compression, if there was one. */
  Optional<Panels> panels() {
    return Optional.ofNullable(latest);
  }

  /** One descent through the spans. */
  private final class Search {
    private final Goal goal;
    private final double[][] scales;
    private final List<double[]> probed;
    private final List<Part> parts = new ArrayList<>();
    private final IdentityHashMap<Span, ChebyshevPanel> panels = new IdentityHashMap<>();

    Search(Goal goal) {
      this.goal = goal;
      this.probed = goal.probes().stream().map(Probe::values).toList();
      this.scales = sum.scales(goal.reference().values());
    }

    void cover(Span span) {
      int from = edges[span.first()];
      int to = edges[span.last()];
      if (to - from > NODE_COUNTS[0] && interpolate(span, from, to)) {
        return;
      }
      span.halves().forEach(this::cover);
      if (span.halves().isEmpty()) {
        double[][] direct = new double[weights.length][];
        Arrays.setAll(direct, c -> Arrays.copyOfRange(weights[c], from, to));
        parts.add(
            new Part(
                new Panels.Panel(from, to, IntStream.range(from, to).toArray()),
                direct,
                new double[direct.length]));
      }
    }

    private ChebyshevPanel panel(Span span) {
      ChebyshevPanel panel = panels.get(span);
      if (panel == null) {
        int from = edges[span.first()];
        int to = edges[span.last()];
        panel =
            to - from <= JOINED_FROM_ROWS || span.halves().isEmpty()
                ? new ChebyshevPanel(abscissa, weights, scales, from, to)
                : ChebyshevPanel.joining(panel(span.halves().get(0)), panel(span.halves().get(1)));
        panels.put(span, panel);
      }
      return panel;
    }

    private boolean interpolate(Span span, int from, int to) {
      ChebyshevPanel panel = panel(span);
      for (int count : NODE_COUNTS) {
        if (count >= to - from || (abscissa[to - 1] - abscissa[from]) / count > goal.spacing()) {
          continue;
        }
        int[] nodes = panel.nodes(count);
        double[][] folded = panel.weights(nodes);
        SmoothSum.Terms terms = sum.terms(nodes, folded);

        double[] offsets = shortfall(span, terms, nodes.length, goal.reference());
        if (holds(span, terms, nodes.length, offsets)) {
          parts.add(new Part(new Panels.Panel(from, to, nodes), folded, offsets));
          return true;
        }
      }
      return false;
    }

    /** The direct sums over the span, less the interpolated ones. */
    private double[] shortfall(Span span, SmoothSum.Terms terms, int nodes, Probe probe) {
      double[] sums = new double[weights.length];
      terms.evaluate(probe.values());
      terms.accumulate(0, nodes, sums);
      for (int c = 0; c < sums.length; c++) {
        sums[c] = ArrayMath.sum(probe.leafSums()[c], span.first(), span.last()) - sums[c];
      }
      return sums;
    }

    /** Whether the interpolated sums over a span keep ln L within each probe's tolerance. */
    private boolean holds(Span span, SmoothSum.Terms terms, int nodes, double[] offsets) {
      for (int p = 0; p < goal.probes().size(); p++) {
        if (p == 1) {
          // Most panels that fail do so at the first probe.
          terms.expect(probed.subList(p, probed.size()));
        }
        Probe probe = goal.probes().get(p);
        double[] lost = shortfall(span, terms, nodes, probe);
        double[] sums = Vectors.of(offsets.length, c -> probe.sums()[c] - lost[c] + offsets[c]);
        if (!(Math.abs(sum.logLikelihood(sums) - probe.logLikelihood()) <= goal.tolerances()[p])) {
          return false;
        }
      }
      return true;
    }
  }
}

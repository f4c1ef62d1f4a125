package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * The ensembles of a run. They make two teams, each with a proposal fitted to its own samples
 * alone, so that R-hat can see what one proposal lacks.
 */
final class Ensembles {
  static final int TEAMS = 2;

  private final ParameterSpace space;
  private final SamplerSettings settings;
  private final List<Ensemble> all;
  private List<Mixture> proposals = List.of();

  /** The autocorrelation time to which the moves are suited; NaN for their usual weights. */
  private double tau = Double.NaN;

  Ensembles(Target target, SamplerSettings settings, Seed seed) {
    this.space = target.space();
    this.settings = settings;
    this.all =
        IntStream.range(0, settings.ensembles())
            .mapToObj(e -> new Ensemble(target, seed.child(e)))
            .toList();
  }

  ParameterSpace space() {
    return space;
  }

  Stream<Ensemble> stream() {
    return all.stream();
  }

  /** Gives each ensemble turns on the workers' threads, until its turn returns false. */
  void inTurns(Workers workers, Predicate<Ensemble> turn) {
    workers.inTurns(all.size(), e -> turn.test(all.get(e)));
  }

  /** The steps that each ensemble has taken, when all have reached a stop. */
  long steps() {
    return all.get(0).steps();
  }

  Stream<Ensemble> team(int team) {
    return IntStream.range(0, all.size()).filter(e -> e % TEAMS == team).mapToObj(all::get);
  }

  /** The proposal of each ensemble, which is its team's. */
  List<Mixture> proposals() {
    return IntStream.range(0, all.size()).mapToObj(e -> proposals.get(e % TEAMS)).toList();
  }

  /** Gives each team a new proposal, and has every ensemble forget its steps. */
  void restart(List<Mixture> fitted) {
    proposals = fitted;
    for (int e = 0; e < all.size(); e++) {
      all.get(e).use(WeightedMove.suitedTo(tau, settings.moves()), fitted.get(e % TEAMS));
      all.get(e).reset();
    }
  }

  /**
   * About so many of a team's stored points, walker by walker, each with ln posterior after its
   * coordinates.
   */
  double[][] storedRows(int team, int most) {
    int walkers = settings.walkers();
    int stored = all.get(0).trace().rows() / walkers;
    int[] steps =
        Vectors.evenRows(stored, Math.max(1, most / (walkers * (int) team(team).count())));
    return team(team)
        .flatMap(
            e ->
                IntStream.range(0, walkers * steps.length)
                    .mapToObj(
                        i ->
                            e.trace()
                                .row(
                                    (stored - 1 - steps[i % steps.length]) * walkers
                                        + i / steps.length)))
        .toArray(double[][]::new);
  }

  Draws draws(double[] column) {
    return new Draws(column, settings.ensembles(), settings.walkers());
  }

  List<double[]> coordinates(int fromStep, Workers workers) {
    return workers.map(space.dimension(), c -> column(c, fromStep));
  }

  /** One column of all the traces, from a stored step on. */
  double[] column(int index, int fromStep) {
    int from = fromStep * settings.walkers();
    int length = all.get(0).trace().rows() - from;
    double[] column = new double[length * all.size()];
    for (int e = 0; e < all.size(); e++) {
      all.get(e).trace().copy(index, from, column, e * length);
    }
    return column;
  }

  Chains.Statistics statistics(BurnIn burnIn, int thin) {
    Map<String, Double> acceptance = new LinkedHashMap<>();
    IntStream.range(0, settings.moves().size())
        .forEach(
            m ->
                acceptance.put(
                    settings.moves().get(m).name(),
                    stream().mapToDouble(e -> e.accepted(m)).sum()
                        / stream().mapToDouble(e -> e.proposed(m)).sum()));
    return new Chains.Statistics(
        all.size(),
        settings.walkers(),
        burnIn.steps(),
        steps(),
        thin,
        burnIn.rescuedWalkers(),
        acceptance,
        stream().flatMapToDouble(e -> Arrays.stream(e.acceptedByWalker())).toArray(),
        stream().map(Ensemble::counts).reduce(CallCounts.NONE, CallCounts::plus));
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(tau);
    for (Mixture proposal : proposals) {
      proposal.write(out);
    }
    for (Ensemble ensemble : all) {
      ensemble.write(out);
    }
  }

  void read(DataInput in, boolean hasProposal, int format) throws IOException {
    // Format 2 says only whether the chains mix slowly.
    tau =
        format > 2
            ? in.readDouble()
            : format == 2 && in.readBoolean() ? Double.POSITIVE_INFINITY : Double.NaN;
    if (hasProposal) {
      Mixture first = Mixture.read(in, format);
      restart(List.of(first, format == 1 ? first : Mixture.read(in, format)));
    }
    for (Ensemble ensemble : all) {
      ensemble.read(in);
    }
  }

  /** Suits the moves' weights to an autocorrelation time in steps, from the next restart on. */
  void suitMovesTo(double measured) {
    tau = measured;
  }

  /** The coordinates of the most probable stored sample. */
  double[] highest() {
    int d = space.dimension();
    double[] best =
        stream()
            .map(e -> e.trace().highestRow())
            .max(Comparator.comparingDouble(row -> row[d]))
            .orElseThrow();
    return Arrays.copyOf(best, d);
  }
}

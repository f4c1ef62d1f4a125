package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.moves.Move;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;

/**
 * A set of walkers with its own random stream. Walkers are updated one after another, but their
 * proposals wait for ln L until a move needs the outcome, so that they go to the likelihood in
 * batches. The chain is the same as if none waited.
 */
final class Ensemble {
  private final RestorableUniformRandomProvider random;
  private final CountedPosterior evaluations;
  private final Trace trace;
  private double[][] positions = new double[0][];
  private double[] logPrior = new double[0];
  private double[] logLikelihood = new double[0];

  /** The power of the likelihood: 0 is the prior and 1 the posterior. */
  private double inverseTemperature;

  /** Steps since the counts were last reset. */
  private long steps;

  // Counts, by move and by walker. Doubles hold whole numbers exactly up to 9e15.
  private double[] proposed = new double[0];
  private double[] accepted = new double[0];
  private double[] acceptedByWalker = new double[0];

  private final ContinuousSampler exponential;
  private final Bounds bounds;
  private final double[] proposal;
  private final Waiting waiting = new Waiting();
  private Move[] moves = new Move[0];
  private double[] cumulativeWeight = new double[0];

  Ensemble(Target target, Seed seed) {
    this.random = seed.stream();
    this.exponential = ZigguratSampler.Exponential.of(random);
    this.evaluations = new CountedPosterior(target);
    this.trace = new Trace(target.space().dimension());
    this.bounds = target.space().bounds();
    this.proposal = new double[target.space().dimension()];
  }

  /** Starts walkers at these points, at some power of the likelihood. */
  void start(double[][] points, double atInverseTemperature) {
    inverseTemperature = atInverseTemperature;
    positions = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    CountedPosterior.Densities densities = evaluations.densities(positions);
    logPrior = densities.logPrior();
    logLikelihood = densities.logLikelihood();
  }

  /**
   * Starts so many walkers from the prior, where the likelihood is not zero, for a population of
   * some size.
   */
  void drawFromPrior(int wanted, int size) {
    List<double[]> usable = new ArrayList<>();
    DoubleStream.Builder priors = DoubleStream.builder();
    DoubleStream.Builder likelihoods = DoubleStream.builder();
    int draws = 0;
    while (usable.size() < wanted && draws < 200 * size) {
      double[][] points =
          Stream.generate(() -> evaluations.prior.draw(random))
              .limit(Math.min(wanted - usable.size(), 200 * size - draws))
              .toArray(double[][]::new);
      CountedPosterior.Densities densities = evaluations.densities(points);
      for (int i = 0; i < points.length; i++, draws++) {
        if (densities.logLikelihood()[i] > Double.NEGATIVE_INFINITY) {
          usable.add(points[i]);
          priors.add(densities.logPrior()[i]);
          likelihoods.add(densities.logLikelihood()[i]);
        }
      }
    }
    if (usable.size() < size / 4) {
      CallCounts counts = evaluations.counts();
      throw new RunFailure(
          "the likelihood is zero or NaN at %s of %s draws from the prior%s"
              .formatted(
                  draws - usable.size(),
                  draws,
                  counts.failures() > 0
                      ? "; it is NaN at " + Arrays.toString(counts.firstFailure())
                      : "; narrow the prior to where it is not zero, such as the range of a"
                          + " measurement's table or chain"));
    }
    positions = usable.toArray(new double[0][]);
    logPrior = priors.build().toArray();
    logLikelihood = likelihoods.build().toArray();
  }

  /** Starts up to so many walkers from a proposal, where the posterior is not zero. */
  void drawFrom(Mixture.Generator source, int wanted) {
    List<double[]> inside = new ArrayList<>();
    for (int draws = 0; inside.size() < wanted && draws < 20 * wanted; draws++) {
      source.draw(proposal);
      if (evaluations.prior.logDensity(proposal) > Double.NEGATIVE_INFINITY) {
        inside.add(proposal.clone());
      }
    }
    start(inside.toArray(new double[0][]), 0);
    keep(
        IntStream.range(0, positions.length)
            .filter(w -> logLikelihood[w] > Double.NEGATIVE_INFINITY)
            .toArray());
  }

  /** Raises the power of the likelihood, and replaces the walkers by copies of the chosen ones. */
  void temper(double raised, int[] chosen) {
    inverseTemperature = raised;
    keep(chosen);
  }

  UniformRandomProvider random() {
    return random;
  }

  Bounds bounds() {
    return bounds;
  }

  Trace trace() {
    return trace;
  }

  /** The walkers' coordinates; not a copy. */
  double[][] positions() {
    return positions;
  }

  double[] logLikelihood() {
    return logLikelihood;
  }

  /** ln of the posterior density of a walker's coordinates. */
  double logPosterior(int walker) {
    return logPrior[walker] + logLikelihood[walker];
  }

  double inverseTemperature() {
    return inverseTemperature;
  }

  long steps() {
    return steps;
  }

  CallCounts counts() {
    return evaluations.counts();
  }

  /** How often a move was tried, since the counts were reset. */
  double proposed(int move) {
    return proposed[move];
  }

  double accepted(int move) {
    return accepted[move];
  }

  double[] acceptedByWalker() {
    return acceptedByWalker;
  }

  void moveTo(int walker, double[] point) {
    positions[walker] = point.clone();
    logPrior[walker] = evaluations.prior.logDensity(point);
    logLikelihood[walker] = evaluations.logLikelihoods(List.of(evaluations.prior.values()))[0];
  }

  /** Replaces the walkers by copies of the chosen ones. */
  void keep(int[] chosen) {
    double[][] old = positions;
    positions = Arrays.stream(chosen).mapToObj(w -> old[w].clone()).toArray(double[][]::new);
    logPrior = Vectors.select(logPrior, chosen);
    logLikelihood = Vectors.select(logLikelihood, chosen);
  }

  void use(List<WeightedMove> mix, Mixture fitted) {
    moves =
        mix.stream()
            .map(move -> move.factory().create(random, fitted, bounds))
            .toArray(Move[]::new);
    double total = mix.stream().mapToDouble(WeightedMove::weight).sum();
    cumulativeWeight = mix.stream().mapToDouble(move -> move.weight() / total).toArray();
    Arrays.parallelPrefix(cumulativeWeight, Double::sum);
  }

  /** Forgets the stored steps and the counts. */
  void reset() {
    trace.clear();
    steps = 0;
    proposed = new double[moves.length];
    accepted = new double[moves.length];
    acceptedByWalker = new double[positions.length];
  }

  /** Gives every walker one proposal. */
  void step() {
    for (int w = 0; w < positions.length; w++) {
      propose(w);
    }
    waiting.settle();
    steps++;
  }

  private void propose(int w) {
    int m = 0;
    double choice = random.nextDouble();
    while (m + 1 < moves.length && choice >= cumulativeWeight[m]) {
      m++;
    }
    proposed[m]++;
    double logRatio = moves[m].propose(waiting, w, proposal);
    double newPrior = evaluations.prior.logDensity(proposal);
    if (newPrior > Double.NEGATIVE_INFINITY && logRatio < Double.POSITIVE_INFINITY) {
      waiting.add(w, m, logRatio, newPrior);
    }
  }

  /** A proposal with all that decides it but ln L. Its arrays are used again. */
  private static final class Proposal {
    private final double[] position;
    private int walker;
    private int move;
    private double logRatio;
    private double logPrior;
    private double logThreshold;

    Proposal(int dimension) {
      position = new double[dimension];
    }
  }

  /** The proposals that wait for ln L, and the walkers as a move must see them. */
  private final class Waiting implements Move.Positions {
    private final List<Proposal> proposals = new ArrayList<>();
    private final List<double[]> values = new ArrayList<>();
    private int size;

    void add(int walker, int move, double logRatio, double newPrior) {
      double[] all = evaluations.prior.values();
      if (size == proposals.size()) {
        proposals.add(new Proposal(proposal.length));
        values.add(new double[all.length]);
      }
      System.arraycopy(all, 0, values.get(size), 0, all.length);
      Proposal next = proposals.get(size++);
      System.arraycopy(proposal, 0, next.position, 0, proposal.length);
      next.walker = walker;
      next.move = move;
      next.logRatio = logRatio;
      next.logPrior = newPrior;
      next.logThreshold = -exponential.sample();
    }

    /** Computes ln L of every waiting proposal, and accepts or rejects it. */
    void settle() {
      double[] found = evaluations.logLikelihoods(values.subList(0, size));
      for (int i = 0; i < size; i++) {
        Proposal next = proposals.get(i);
        int w = next.walker;
        if (next.logRatio
                + (next.logPrior - logPrior[w] + inverseTemperature * (found[i] - logLikelihood[w]))
            > next.logThreshold) {
          System.arraycopy(next.position, 0, positions[w], 0, proposal.length);
          logPrior[w] = next.logPrior;
          logLikelihood[w] = found[i];
          accepted[next.move]++;
          acceptedByWalker[w]++;
        }
      }
      size = 0;
    }

    @Override
    public int count() {
      return positions.length;
    }

    @Override
    public double[] of(int walker) {
      if (size > 0
          && walker >= proposals.get(0).walker
          && walker <= proposals.get(size - 1).walker) {
        settle();
      }
      return positions[walker];
    }
  }

  void store() {
    for (int w = 0; w < positions.length; w++) {
      trace.add(positions[w], logPosterior(w));
    }
  }

  void write(DataOutput out) throws IOException {
    Binary.writeBytes(out, ((RandomProviderDefaultState) random.saveState()).getState());
    evaluations.counts().write(out);
    trace.write(out);
    out.writeDouble(inverseTemperature);
    out.writeLong(steps);
    Binary.writeRows(out, Arrays.asList(positions));
    Binary.writeRows(out, List.of(logPrior, logLikelihood, proposed, accepted, acceptedByWalker));
  }

  void read(DataInput in) throws IOException {
    random.restoreState(new RandomProviderDefaultState(Binary.readBytes(in)));
    evaluations.restore(CallCounts.read(in));
    trace.read(in);
    inverseTemperature = in.readDouble();
    steps = in.readLong();
    positions = Binary.readRows(in).toArray(new double[0][]);
    Iterator<double[]> rows = Binary.readRows(in).iterator();
    logPrior = rows.next();
    logLikelihood = rows.next();
    proposed = rows.next();
    accepted = rows.next();
    acceptedByWalker = rows.next();
  }

  /** A walker's coordinates, and then its ln posterior. */
  double[] row(int walker) {
    double[] row = Arrays.copyOf(positions[walker], proposal.length + 1);
    row[proposal.length] = logPosterior(walker);
    return row;
  }
}

package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.support.Binary;
import org.relicmc.support.Seed;
import org.relicmc.support.Vectors;

/** A set of walkers with its own random stream. Walkers are updated one after another. */
final class Ensemble {
  final RestorableUniformRandomProvider random;
  final Evaluations evaluations;
  final Trace trace;
  double[][] positions = new double[0][];
  double[] logPrior = new double[0];
  double[] logLikelihood = new double[0];

  /** The power of the likelihood: 0 is the prior and 1 the posterior. */
  double power;

  /** Steps since the counts were last reset. */
  long steps;

  // Counts, by move and by walker. Doubles hold whole numbers exactly up to 9e15.
  double[] proposed = new double[0];
  double[] accepted = new double[0];
  double[] acceptedByWalker = new double[0];

  private final ContinuousSampler exponential;
  private final double[][] bounds;
  private final double[] proposal;
  private Move[] moves = new Move[0];
  private double[] cumulativeWeight = new double[0];

  Ensemble(Target target, Seed seed) {
    this.random = seed.stream();
    this.exponential = ZigguratSampler.Exponential.of(random);
    this.evaluations = new Evaluations(target);
    this.trace = new Trace(target.space().dimension());
    this.bounds = target.space().bounds();
    this.proposal = new double[target.space().dimension()];
  }

  /** Starts walkers at these points. */
  void place(double[][] points) {
    positions = points.clone();
    logPrior = new double[points.length];
    logLikelihood = new double[points.length];
    for (int w = 0; w < points.length; w++) {
      place(w, points[w]);
    }
  }

  void place(int walker, double[] point) {
    positions[walker] = point.clone();
    logPrior[walker] = evaluations.prior.logDensity(point);
    logLikelihood[walker] = evaluations.logLikelihood();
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
      update(w);
    }
    steps++;
  }

  private void update(int w) {
    int m = 0;
    double choice = random.nextDouble();
    while (m + 1 < moves.length && choice >= cumulativeWeight[m]) {
      m++;
    }
    proposed[m]++;
    double logRatio = moves[m].propose(positions, w, proposal);
    double newPrior = evaluations.prior.logDensity(proposal);
    if (newPrior == Double.NEGATIVE_INFINITY) {
      return;
    }
    double newLikelihood = evaluations.logLikelihood();
    logRatio += newPrior - logPrior[w] + power * (newLikelihood - logLikelihood[w]);
    if (logRatio > -exponential.sample()) {
      System.arraycopy(proposal, 0, positions[w], 0, proposal.length);
      logPrior[w] = newPrior;
      logLikelihood[w] = newLikelihood;
      accepted[m]++;
      acceptedByWalker[w]++;
    }
  }

  void store() {
    for (int w = 0; w < positions.length; w++) {
      trace.add(positions[w], logPrior[w] + logLikelihood[w]);
    }
  }

  void write(DataOutput out) throws IOException {
    Binary.writeBytes(out, ((RandomProviderDefaultState) random.saveState()).getState());
    evaluations.write(out);
    trace.write(out);
    out.writeDouble(power);
    out.writeLong(steps);
    Binary.writeRows(out, Arrays.asList(positions));
    Binary.writeRows(out, List.of(logPrior, logLikelihood, proposed, accepted, acceptedByWalker));
  }

  void read(DataInput in) throws IOException {
    random.restoreState(new RandomProviderDefaultState(Binary.readBytes(in)));
    evaluations.read(in);
    trace.read(in);
    power = in.readDouble();
    steps = in.readLong();
    positions = Binary.readRows(in).toArray(new double[0][]);
    Iterator<double[]> rows = Binary.readRows(in).iterator();
    logPrior = rows.next();
    logLikelihood = rows.next();
    proposed = rows.next();
    accepted = rows.next();
    acceptedByWalker = rows.next();
  }
}

package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.relicmc.inference.diagnostics.Autocorrelation;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/**
 * A running estimate of how fast the chains mix, which decides when to thin them and when to
 * diagnose them.
 */
final class MixingRate {
  /** Beyond this many stored rows, the chains are thinned to about their autocorrelation time. */
  private static final int THIN_FROM_ROWS = 1 << 17;

  /** Efficiency is estimated from about this many of the latest rows. */
  private static final int SURVEY_ROWS = 1 << 16;

  /**
   * The autocorrelation time, in stored steps, above which every other one is dropped. To diagnose
   * and write a row costs more than a compressed step does.
   */
  private static final double THIN_FROM_TAU = 1.65;

  /** By how much a survey must promise more than is needed, for the noise in the diagnosis. */
  private static final double MARGIN = 1.06;

  /** The margin in a long run, where a few per cent more steps cost as much as a diagnosis. */
  private static final double LONG_MARGIN = 1.03;

  /** The step count at the latest estimate, and the effective samples a step that it found. */
  private long measuredAt;

  private double essPerStep;

  /**
   * The longest autocorrelation time of the draws themselves, in steps, by which their length is
   * judged.
   */
  private double tau;

  /** The longest autocorrelation time in steps, with those of being in a tail. */
  double slowestTau(int perStep) {
    return perStep / essPerStep;
  }

  double ess(double steps) {
    return essPerStep * steps;
  }

  /** Whether the steps have doubled since the latest estimate. */
  boolean due(long steps) {
    return steps >= 2 * measuredAt;
  }

  void forget() {
    measuredAt = 0;
  }

  /** Whether a diagnosis should now pass. That reads every column, so it is not made before. */
  boolean promises(long steps, long ess, boolean isLong) {
    double margin = isLong ? LONG_MARGIN : MARGIN;
    return ess((double) steps) >= ess * margin && steps >= Diagnosis.LENGTH_IN_TAUS * tau * margin;
  }

  /**
   * Estimates anew from the latest steps, and says whether every other stored one should be
   * dropped.
   */
  boolean measure(
      Ensembles ensembles, int perStep, int thin, Quantities quantities, Workers workers) {
    measuredAt = ensembles.steps();
    int stored = (int) (measuredAt / thin);
    int used = Math.min(stored, Math.max(256, SURVEY_ROWS / perStep));
    List<double[]> columns = quantities.of(ensembles.coordinates(stored - used, workers), workers);
    List<Autocorrelation.Times> times =
        workers.map(columns.size(), q -> Autocorrelation.times(ensembles.draws(columns.get(q))));
    double slowest = inSteps(times.stream().mapToDouble(Autocorrelation.Times::slowest), thin);
    tau = inSteps(times.stream().mapToDouble(Autocorrelation.Times::ofDraws), thin);
    essPerStep = perStep / slowest;
    return slowest > THIN_FROM_TAU * thin
        && (long) stored * perStep >= THIN_FROM_ROWS
        && stored >= 512;
  }

  /** The longest of some times; the whole length when none is known. */
  private double inSteps(DoubleStream times, int thin) {
    double longest = Vectors.max(times.toArray());
    return longest >= 1 ? longest * thin : (double) measuredAt;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(measuredAt);
    out.writeDouble(essPerStep);
    out.writeDouble(tau);
  }

  void read(DataInput in) throws IOException {
    measuredAt = in.readLong();
    essPerStep = in.readDouble();
    tau = in.readDouble();
  }
}

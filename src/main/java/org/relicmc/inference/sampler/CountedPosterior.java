package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.support.Binary;

/** The prior and likelihood of one ensemble, with a count of calls and of NaN results. */
final class CountedPosterior {
  final JointPrior prior;
  private final LogLikelihood likelihood;
  private long calls;
  private long failures;
  private double[] firstFailure = new double[0];

  CountedPosterior(Target target) {
    this.prior = new JointPrior(target.space());
    this.likelihood = target.likelihood().get();
  }

  /** ln L at the point last given to the prior. NaN and +∞ are counted, and treated as −∞. */
  double logLikelihood() {
    calls++;
    double result = likelihood.at(prior.values());
    if (result < Double.POSITIVE_INFINITY) {
      return result;
    }
    if (failures++ == 0) {
      firstFailure = prior.values().clone();
    }
    return Double.NEGATIVE_INFINITY;
  }

  CallCounts counts() {
    return new CallCounts(calls, failures, firstFailure);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(calls);
    out.writeLong(failures);
    Binary.write(out, firstFailure);
  }

  void read(DataInput in) throws IOException {
    calls = in.readLong();
    failures = in.readLong();
    firstFailure = Binary.readDoubles(in);
  }

  /** ln of the posterior density of some coordinates. */
  double logDensity(double[] point) {
    double logPrior = prior.logDensity(point);
    return logPrior > Double.NEGATIVE_INFINITY ? logPrior + logLikelihood() : logPrior;
  }
}

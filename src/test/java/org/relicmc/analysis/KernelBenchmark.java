package org.relicmc.analysis;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.relicmc.api.Session;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * JMH timings of the likelihood of runs/lisa-segmented.yaml, and of the loops that it is made of.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
@State(Scope.Thread)
public class KernelBenchmark {
  private final double[] source = Vectors.linear(0.5, 4, 1000);
  private final double[] work = new double[source.length];
  private LogLikelihood compressed;
  private LogLikelihood direct;
  private double[] values;

  @Setup
  public void prepare() {
    ObservedExperiment observed =
        new ObservedExperiment(Session.read(Path.of("runs/lisa-segmented.yaml")).experiment());
    compressed = observed.pilot().target().likelihood().get();
    direct = LikelihoodTerm.product(observed.terms());
    values = observed.likeliest();
  }

  @Benchmark
  public double likelihoodCompressed() {
    return compressed.at(values);
  }

  @Benchmark
  public double likelihoodDirect() {
    return direct.at(values);
  }

  @Benchmark
  public double[] thousandExpVectorised() {
    System.arraycopy(source, 0, work, 0, work.length);
    ArrayMath.exp(work);
    return work;
  }

  @Benchmark
  public double[] thousandExpOfTheJdk() {
    for (int i = 0; i < work.length; i++) {
      work[i] = Math.exp(source[i]);
    }
    return work;
  }

  @Benchmark
  public double[] thousandLogVectorised() {
    ArrayMath.log(source, work);
    return work;
  }

  @Benchmark
  public double[] thousandLogOfTheJdk() {
    for (int i = 0; i < work.length; i++) {
      work[i] = Math.log(source[i]);
    }
    return work;
  }
}

package org.relicmc.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Gaussian;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.PowerLawPrior;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.inference.sampler.Quantities;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.inference.sampler.Target;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.inference.search.SearchPlan;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * Samples a posterior made of a log-likelihood and one prior for each parameter.
 *
 * <p>Declare the parameters in the order in which the function expects them, then call {@link
 * #run}. The same seed gives the same samples on any number of threads.
 */
public final class Sampler {
  private final ToDoubleFunction<double[]> logLikelihood;
  private final List<FreeParameter> parameters = new ArrayList<>();
  private long ess = SamplerSettings.DEFAULT_ESS;
  private long maxSteps;
  private long seed = 1;
  private double effort = 1;
  private int threads = Runtime.getRuntime().availableProcessors();

  private Sampler(ToDoubleFunction<double[]> logLikelihood) {
    this.logLikelihood = logLikelihood;
  }

  /**
   * Starts a sampler for a function that returns ln L. It is called from several threads at once,
   * and must neither change nor keep its argument. Where it returns NaN, the density is zero.
   */
  public static Sampler of(ToDoubleFunction<double[]> logLikelihood) {
    return new Sampler(logLikelihood);
  }

  /** Adds a parameter with a flat prior. */
  public Sampler uniform(String name, double minimum, double maximum) {
    return add(name, new Uniform(minimum, maximum));
  }

  /** Adds a parameter with a prior that is flat in its logarithm. */
  public Sampler logUniform(String name, double minimum, double maximum) {
    return add(name, new PowerLawPrior(-1, minimum, maximum));
  }

  /** Adds a parameter with a normal prior. */
  public Sampler gaussian(String name, double mean, double sigma) {
    return add(name, new Gaussian(mean, sigma));
  }

  /** Sets the bulk and tail effective sample size to reach; the default is 10,000. */
  public Sampler ess(long wanted) {
    this.ess = within("ess", wanted, 1, Limits.ESS);
    return this;
  }

  /** Sets the number of steps after which to stop, converged or not. */
  public Sampler maxSteps(long steps) {
    this.maxSteps = within("maxSteps", steps, 10, Long.MAX_VALUE);
    return this;
  }

  /**
   * Scales the search for separate modes; the default is 1. Raise it if one may be very narrow, and
   * use 0 for no search.
   */
  public Sampler search(double times) {
    if (!(times >= 0 && times <= 1000)) {
      throw new IllegalArgumentException("search must be between 0 and 1000, not " + times);
    }
    this.effort = times;
    return this;
  }

  /** Sets the seed; the default is 1. */
  public Sampler seed(long value) {
    this.seed = value;
    return this;
  }

  /** Sets the number of threads; the default is one for each core. */
  public Sampler threads(int count) {
    this.threads = (int) within("threads", count, 1, Limits.THREADS);
    return this;
  }

  /** Samples until convergence or the step limit. Check {@link Samples#converged} afterwards. */
  public Samples run() {
    if (parameters.isEmpty()) {
      throw new IllegalStateException("declare at least one parameter");
    }
    int d = parameters.size();
    ParameterSpace space = new ParameterSpace(List.copyOf(parameters), new double[d], List.of());
    Target target = new Target(space, () -> logLikelihood::applyAsDouble);
    SamplerSettings usual = SamplerSettings.defaults(d, ess);
    SamplerSettings settings =
        new SamplerSettings(
            ess,
            usual.walkers(),
            usual.ensembles(),
            usual.population(),
            maxSteps > 0 ? maxSteps : usual.maxSteps(),
            usual.moves());
    SearchResult found =
        new PeakSearch(space, target.likelihood().get(), new Seed(seed).child("search"))
            .run(SearchPlan.blind(d, effort));
    Workers workers = new Workers(threads);
    Chains chains =
        new Scheduler(target, found, settings, Quantities.valuesOf(space), new Seed(seed), workers)
            .finish();
    Evidence evidence = Evidence.of(target, chains, new Seed(seed).child("evidence"), workers);
    // The function is called no more once this returns.
    List<Mode> modes = Mode.of(target, chains, parameter -> OptionalDouble.empty());
    return new Samples(space, chains, evidence, modes);
  }

  private Sampler add(String name, Prior prior) {
    if (parameters.stream().anyMatch(parameter -> parameter.name().equals(name))) {
      throw new IllegalArgumentException("the parameter '" + name + "' is declared twice");
    }
    parameters.add(new FreeParameter(name, parameters.size(), prior, prior.logarithmic()));
    return this;
  }

  private static long within(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be between " + least + " and " + most + ", not " + value);
    }
    return value;
  }
}

package org.relicmc.data.measurement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.data.Simulator;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Signal;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/**
 * A published result of some quantities. It observes no sky of the run's, so it adds nothing to an
 * SNR.
 *
 * @param fitted the run's model, by which it knows the components that its quantities depend on
 * @param source the name of its chain, or empty
 */
record KnownResult(List<String> names, Knowledge known, Model fitted, String source)
    implements Measurement, Observation {
  /** The fraction of a posterior that may lie where a chain has too few samples. */
  private static final double MOST_UNSUPPORTED = 0.05;

  /** The quantities in a model, if it has them all. One with some components left out may not. */
  private Optional<List<Defined>> in(Model model) {
    List<Defined> found = names.stream().flatMap(name -> model.quantity(name).stream()).toList();
    return found.size() == names.size() ? Optional.of(found) : Optional.empty();
  }

  @Override
  public List<LikelihoodTerm> likelihood(Model model) {
    return in(model).<LikelihoodTerm>map(quantities -> new KnownTerm(known, quantities)).stream()
        .toList();
  }

  @Override
  public List<double[]> numbers() {
    return known.numbers();
  }

  @Override
  public boolean observesSky() {
    return false;
  }

  /** What is known of a component has no meaning without that component. */
  @Override
  public boolean allows(Signal kept) {
    return in(fitted).orElseThrow().stream()
        .flatMapToInt(quantity -> Arrays.stream(quantity.inputs()))
        .noneMatch(index -> fitted.signal().dependsOn(index) && !kept.dependsOn(index));
  }

  @Override
  public List<String> assumptions() {
    List<String> sentences = new ArrayList<>();
    if (!source.isEmpty()) {
      sentences.add(
          "The density of %s in %s is a posterior, and stands for a likelihood only if its own prior was flat in %s."
              .formatted(
                  Words.list(names),
                  source,
                  names.size() == 1 ? "that quantity" : "those quantities"));
    }
    if (!allows(fitted.signal().none())) {
      sentences.add(
          "The measurement of %s has no meaning without the signal, so there is no Bayes factor against that; as a prior it would allow one."
              .formatted(Words.list(names)));
    }
    return sentences;
  }

  @Override
  public Optional<String> sharedWith(Measurement other) {
    boolean same =
        other instanceof KnownResult result
            && result.names.equals(names)
            && Arrays.deepEquals(numbers().toArray(), result.numbers().toArray());
    return same
        ? Optional.of(
            "are the same measurement of "
                + Words.list(names)
                + ", so the run counts it twice; leave one out")
        : Optional.empty();
  }

  /**
   * A Gaussian is measured anew about any truth that has its quantities. A density stays as it was
   * published.
   */
  @Override
  public Optional<Simulator> simulator() {
    if (!(known instanceof Knowledge.Estimate estimate)) {
      return Optional.empty();
    }
    return Optional.of(
        new Simulator() {
          @Override
          public Observation noiseFree(Truth truth) {
            return about(truth, new double[names.size()], estimate);
          }

          @Override
          public Observation simulate(Truth truth, UniformRandomProvider random) {
            ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
            return about(truth, Vectors.of(names.size(), k -> normal.sample()), estimate);
          }
        });
  }

  /** The measurement that misses a truth by some independent errors, in σ. */
  private Observation about(Truth truth, double[] errors, Knowledge.Estimate estimate) {
    return in(truth.model())
        .map(
            quantities -> {
              known
                  .shape()
                  .colourAbout(
                      new KnownTerm(known, quantities).new Evaluator().quantities(truth.array()),
                      errors);
              return new KnownResult(
                  names, new Knowledge.Estimate(errors, estimate.covariance()), fitted, source);
            })
        .orElse(this);
  }

  @Override
  public List<Caveat> caveats(Model model, List<double[]> samples) {
    if (!(known instanceof Knowledge.Density density) || in(model).isEmpty()) {
      return List.of();
    }
    LogLikelihood logDensity = likelihood(model).get(0).evaluator();
    double beyond =
        samples.stream().filter(values -> logDensity.at(values) < density.trusted()).count()
            / (double) samples.size();
    return beyond > MOST_UNSUPPORTED
        ? List.of(
            new Caveat(
                "%s%% of the posterior lies where %s has hardly any samples, so its density there is a guess; give that result as a Gaussian or a table, or use a longer chain"
                    .formatted(Numbers.fixed(100 * beyond, 0), source),
                false))
        : List.of();
  }
}

package org.relicmc.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Seed;

/**
 * A model with a prior: what is fitted.
 *
 * @param fixed the values of the parameters that are not free. A command that needs no likelihood
 *     may leave some with neither a prior nor a value
 * @param pinned the parameters that the prior fixes; other fixed ones follow the injection
 */
public record Hypothesis(Model model, ParameterSpace space, Values fixed, Set<String> pinned) {
  /** Frees the parameters that are in a block of the prior, and fixes the others at some values. */
  public static Hypothesis of(
      Model model,
      List<PriorBlock> prior,
      List<Constraint> constraints,
      Values values,
      Set<String> pinned) {
    ParameterSpace space = ParameterSpace.of(model.parameters(), prior, values, constraints);
    return new Hypothesis(model, space, values.only(notFree(model, space)), pinned);
  }

  private static List<String> notFree(Model model, ParameterSpace space) {
    return model.names().stream().filter(Predicate.not(space.names()::contains)).toList();
  }

  /** The parameters that have neither a prior nor a value. */
  public List<String> unset() {
    return notFree(model, space).stream().filter(name -> !fixed.has(name)).toList();
  }

  /** Whether each parameter that a component reads has a prior or a value. */
  public boolean determines(Signal.Part part) {
    return unset().stream().noneMatch(name -> part.owns(model.indexOf(name)));
  }

  /**
   * This hypothesis with its fixed parameters at a truth's values, but for those that the prior
   * fixes.
   */
  Hypothesis following(Truth truth) {
    Values values = fixed.with(truth.values()).with(fixed.only(List.copyOf(pinned)));
    return new Hypothesis(
        model,
        new ParameterSpace(
            space.free(),
            values.orStandIns(model.parameters()),
            space.constraints(),
            space.blocks()),
        values.only(notFree(model, space)),
        pinned);
  }

  /** The free parameters, each on the axis along which its prior is natural. */
  public List<Variable> variables() {
    return space.free().stream()
        .map(
            p ->
                new Variable(
                    p.name(),
                    model.parameters().get(p.index()).label(),
                    p.prior().logarithmic(),
                    p.prior().minimum(),
                    p.prior().maximum()))
        .toList();
  }

  /** Whether a defined quantity depends on a free parameter. */
  public boolean varies(Defined quantity) {
    return space.free().stream()
        .anyMatch(p -> Arrays.stream(quantity.inputs()).anyMatch(index -> index == p.index()));
  }

  /** The defined quantities that the free parameters change. */
  public List<Derived> varying() {
    return model.defined().stream().filter(this::varies).map(Defined::derived).toList();
  }

  /**
   * This hypothesis with only some of its components. Their priors stay, and those of the noise.
   */
  public Hypothesis keeping(Signal kept) {
    double[] typical = space.values(space.drawUnconstrained(new Seed(0).stream()));
    IntPredicate stays = index -> kept.owns(index) || !model.signal().owns(index);
    List<Defined> quantities =
        model.defined().stream()
            .filter(one -> Arrays.stream(one.inputs()).allMatch(stays))
            .toList();
    List<String> derived =
        Stream.concat(
                kept.parts().stream()
                    .flatMap(part -> part.derived(OptionalDouble.empty()).stream()),
                quantities.stream().map(Defined::derived))
            .map(Derived::name)
            .toList();
    return of(
        new Model(kept, model.instruments(), model.parameters(), quantities),
        space.blocks().stream()
            .filter(block -> block.names().stream().mapToInt(model::indexOf).anyMatch(stays))
            .toList(),
        space.constraints().stream().filter(c -> derived.contains(c.name())).toList(),
        Values.of(model.names(), typical),
        pinned);
  }

  /**
   * The sharpest feature in a band of each component, across the prior and at a truth. A user's
   * spectrum is passed over while one of its values is unknown.
   */
  public List<Spectrum.Feature> features(Truth truth, Band band) {
    double[] values = truth.values().orStandIns(truth.model().parameters());
    return Stream.concat(
            model
                .components(part -> !model.signal().only(part).opaque() || determines(part))
                .features(space.ranges(), band)
                .stream(),
            truth
                .model()
                .components(
                    part ->
                        !truth.signal().only(part).opaque()
                            || truth.model().determines(truth.values(), part))
                .features(new Bounds(values, values), band)
                .stream())
        .toList();
  }
}

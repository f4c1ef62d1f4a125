package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.SignalQuantity;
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
  public boolean determines(SignalPart part) {
    return unset().stream().noneMatch(name -> part.dependsOn(model.indexOf(name)));
  }

  /** This hypothesis with its fixed parameters at a truth's values, unless they are pinned. */
  Hypothesis following(Truth truth) {
    Values values = fixed.with(truth.values()).with(fixed.only(List.copyOf(pinned)));
    double[] all = values.orStandIns(model.parameters());
    ParameterSpace moved =
        new ParameterSpace(space.free(), all, space.constraints(), space.blocks());
    return new Hypothesis(model, moved, values.only(notFree(model, space)), pinned);
  }

  /** The model's description of a free parameter. */
  public Parameter parameter(FreeParameter free) {
    return model.parameters().get(free.index());
  }

  /** The free parameters, each on the axis along which its prior is natural. */
  public List<Variable> variables() {
    return space.free().stream().map(this::variable).toList();
  }

  private Variable variable(FreeParameter free) {
    Prior prior = free.prior();
    String label = parameter(free).label();
    return new Variable(free.name(), label, prior.logarithmic(), prior.minimum(), prior.maximum());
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

  /** This hypothesis with only some components. Their priors stay, and those of the noise. */
  public Hypothesis keeping(Signal kept) {
    double[] typical = space.values(space.drawUnconstrained(new Seed(0).stream()));
    IntPredicate stays = index -> kept.dependsOn(index) || !model.signal().dependsOn(index);
    List<Defined> defined =
        model.defined().stream().filter(q -> Arrays.stream(q.inputs()).allMatch(stays)).toList();
    Set<String> derived = new HashSet<>();
    for (SignalPart part : kept.parts()) {
      part.derived(OptionalDouble.empty()).forEach(quantity -> derived.add(quantity.name()));
    }
    defined.forEach(quantity -> derived.add(quantity.derived().name()));
    List<PriorBlock> blocks = new ArrayList<>(space.blocks());
    blocks.removeIf(block -> block.names().stream().mapToInt(model::indexOf).noneMatch(stays));
    List<Constraint> constraints = new ArrayList<>(space.constraints());
    constraints.removeIf(constraint -> !derived.contains(constraint.name()));
    Model simpler = new Model(kept, model.instruments(), model.parameters(), defined);
    return of(simpler, blocks, constraints, Values.of(model.names(), typical), pinned);
  }

  /**
   * The sharpest feature in a band of each component and noise factor, across the prior and at a
   * truth. A user's spectrum is passed over while one of its values is unknown.
   */
  public List<Spectrum.Feature> features(Truth truth, SignalQuantity quantity, Band band) {
    double[] values = truth.values().orStandIns(truth.model().parameters());
    Signal fitted =
        model.components(part -> !model.signal().only(part).userDefined() || determines(part));
    Predicate<SignalPart> known = part -> truth.model().determines(truth.values(), part);
    Signal injected =
        truth
            .model()
            .components(part -> !truth.signal().only(part).userDefined() || known.test(part));

    Model settled = model.knowing(Predicate.not(unset()::contains)).under(fitted);
    List<Spectrum.Feature> features =
        new ArrayList<>(features(settled, quantity, space.ranges(), band));
    Model made = truth.model().knowing(truth.values()::has).under(injected);
    features.addAll(features(made, quantity, new Bounds(values, values), band));
    return features;
  }

  /** Only the detectors, which see Ω, have factors on their noise. */
  private static List<Spectrum.Feature> features(
      Model model, SignalQuantity quantity, Bounds bounds, Band band) {
    return quantity == SignalQuantity.OMEGA
        ? model.features(bounds, band)
        : quantity.of(model.signal()).features(bounds, band);
  }
}

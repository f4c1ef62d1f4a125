package org.relicmc.signal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.PointKey;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.support.Numbers;
import org.relicmc.support.Seed;

/**
 * A signal whose slow components are replaced by emulators, which are trained for one posterior. In
 * each round the emulated posterior is explored, the slow spectra are called at some of its draws,
 * and each box of the prior in which ln L errs too much gets more calls. The error that is allowed
 * grows with the depth below the posterior, but never so far that a mode could hide in it.
 */
public final class Emulation {
  /**
   * The most that the true likelihood over the emulated one may differ from 1, on average over a
   * posterior. No probability then errs by more than about half of this, and ln of the evidence by
   * no more.
   */
  public static final double ALLOWED_ERROR = 0.02;

  private static final String REMEDY =
      "raise emulate.calls, narrow the prior, compute the function more accurately, or run without"
          + " emulate";

  /** What is wrong with an emulation that is not {@link #trained}. */
  public static final String UNTRAINED =
      "the emulator is too rough in a part of the prior to rule out a mode there; " + REMEDY;

  /** The RMS error in ln L that the training aims at. */
  private static final double AIM = ALLOWED_ERROR / 2;

  /** No one sample's error counts as more than so many times what is allowed. */
  private static final double MOST_EXCESS = 5;

  private static final int FIRST_DRAWS = 12;
  private static final int CONFIRMING_DRAWS = 48;
  private static final int MOST_PEAKS = 6;
  private static final int MOST_ROUNDS = 60;

  /** The samples of a check at which the slow spectra are also computed at every frequency. */
  private static final int EXACT_SAMPLES = 3;

  private final Signal original;
  private final Problem problem;
  private final List<Component> components;
  private final List<Emulator> emulators = new ArrayList<>();

  /** The curves that {@link #judge} takes in place of some emulators' own. */
  private final Map<Emulator, Optional<Cubics>> given = new HashMap<>();

  private final LogLikelihood judge;
  private boolean trained;

  /**
   * The posterior for which emulators are trained.
   *
   * @param parameters all that the signal and the likelihood read
   * @param likelihood gives the direct ln L under a signal
   */
  public record Problem(
      List<Parameter> parameters,
      ParameterSpace space,
      Function<Signal, LogLikelihood> likelihood,
      Seed seed) {}

  /**
   * Rough draws from a posterior, and its peaks with the greatest first, as values of all
   * parameters.
   */
  public record Exploration(List<double[]> draws, List<double[]> peaks) {}

  /**
   * How far an emulated posterior can be trusted.
   *
   * @param trained whether the emulators became accurate enough across the prior, within their
   *     calls
   * @param error the mean of |true L / emulated L − 1| over the samples
   * @param failing the fraction of the samples at which a slow spectrum fails, and the true L is 0
   * @param frequencyError the mean size of the change in ln L when the slow spectra are computed at
   *     every frequency
   */
  public record Check(boolean trained, double error, double failing, double frequencyError) {
    /** What keeps the run from counting as converged. */
    public List<String> shortfalls() {
      List<String> found = new ArrayList<>();
      if (!(frequencyError <= ALLOWED_ERROR)) {
        found.add(
            "interpolating the emulated function in frequency changes ln L by %s, and %s is allowed; raise emulate.frequencies"
                .formatted(Numbers.significant(frequencyError, 2), ALLOWED_ERROR));
      }
      if (!(error <= ALLOWED_ERROR) && failing > error / 2) {
        found.add(
            "the emulated function has no spectrum at %s%% of the samples; exclude such values with the prior or a Constraint"
                .formatted(Numbers.significant(100 * failing, 2)));
      } else if (!(error <= ALLOWED_ERROR)) {
        found.add(
            "the emulated likelihood differs from the function's by a fraction of %s on the samples, and %s is allowed; %s"
                .formatted(Numbers.significant(error, 2), ALLOWED_ERROR, remedy()));
      } else if (!trained) {
        found.add(UNTRAINED);
      }
      return found;
    }

    private String remedy() {
      return trained ? "try another seed, or run without emulate" : REMEDY;
    }
  }

  /** The slow spectra at one point, with the true ln L and the emulated one. */
  private record Trial(List<Sample> samples, double truth, double emulated) {}

  private Emulation(Signal original, Problem problem) {
    this.original = original;
    this.problem = problem;
    List<Component> slow = Component.of(original);
    List<double[]> asked = askedFrequencies(slow);
    this.components =
        IntStream.range(0, slow.size())
            .filter(c -> asked.get(c).length > 0)
            .mapToObj(slow::get)
            .toList();
    for (Component one : components) {
      emulators.add(
          new Emulator(
              one.exact(),
              problem.space,
              asked.get(slow.indexOf(one)),
              one.slow().frequencies(),
              problem.seed.child(emulators.size()).stream()));
    }
    this.judge =
        problem.likelihood.apply(
            signal(
                emulator ->
                    fractions ->
                        given.containsKey(emulator)
                            ? given.get(emulator)
                            : emulator.curve(fractions)));
  }

  /**
   * Trains emulators for the slow components of a signal; empty if it has none.
   *
   * @param explorer explores the posterior under a signal, with a seed
   */
  public static Optional<Emulation> train(
      Signal signal, Problem problem, BiFunction<Signal, Seed, Exploration> explorer) {
    if (Component.of(signal).isEmpty()) {
      return Optional.empty();
    }
    Emulation emulation = new Emulation(signal, problem);
    for (int round = 0;
        round < MOST_ROUNDS && !emulation.trained && emulation.hasCalls();
        round++) {
      emulation.improve(
          explorer.apply(emulation.signal(), problem.seed.child("round").child(round)),
          1 + round / 2);
    }
    return Optional.of(emulation);
  }

  /** The frequencies in Hz at which the likelihood asks for each slow component. */
  private List<double[]> askedFrequencies(List<Component> slow) {
    List<DoubleStream.Builder> asked = slow.stream().map(unused -> DoubleStream.builder()).toList();
    ParameterSpace space = problem.space;
    Signal recording =
        replacing(
            slow,
            c ->
                slow.get(c)
                    .with(
                        List.of(),
                        problem.parameters,
                        space.ranges(),
                        hz -> {
                          Arrays.stream(hz).forEach(asked.get(c));
                          return (values, out) -> Arrays.fill(out, 0);
                        }));
    problem
        .likelihood
        .apply(recording)
        .at(space.values(new JointPrior(space).draw(problem.seed.stream())));
    return asked.stream().map(all -> all.build().toArray()).toList();
  }

  private Signal replacing(List<Component> slow, IntFunction<SignalPart> replacement) {
    List<SignalPart> parts = new ArrayList<>(original.parts());
    for (int c = 0; c < slow.size(); c++) {
      parts.set(parts.indexOf(slow.get(c).part()), replacement.apply(c));
    }
    return new Signal(parts, original.cosmology());
  }

  /**
   * The signal with its emulators. It is accurate only for the likelihood that they were trained
   * for.
   */
  public Signal signal() {
    return signal(emulator -> emulator::curve);
  }

  private Signal signal(Function<Emulator, Function<double[], Optional<Cubics>>> curves) {
    return replacing(
        components,
        c -> {
          Emulator emulator = emulators.get(c);
          return components
              .get(c)
              .with(
                  emulator.names(),
                  problem.parameters,
                  problem.space.ranges(),
                  hz -> emulator.at(hz, curves.apply(emulator)));
        });
  }

  /** Whether the emulators became accurate enough across the prior, within their calls. */
  public boolean trained() {
    return trained;
  }

  private boolean hasCalls() {
    return IntStream.range(0, emulators.size())
        .allMatch(c -> emulators.get(c).calls() < components.get(c).slow().calls());
  }

  /** ln L with some curves in place of the emulated ones; −∞ where there is no spectrum. */
  private double logLikelihood(double[] values, Map<Emulator, Optional<Cubics>> curves) {
    given.clear();
    given.putAll(curves);
    double value = judge.at(values);
    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
  }

  private Trial trial(double[] values) {
    List<Sample> samples =
        emulators.stream().map(emulator -> emulator.sample(values, true)).toList();
    Map<Emulator, Optional<Cubics>> curves = new HashMap<>();
    IntStream.range(0, samples.size())
        .forEach(c -> curves.put(emulators.get(c), samples.get(c).curve()));
    return new Trial(samples, logLikelihood(values, curves), logLikelihood(values, Map.of()));
  }

  private static double rms(DoubleStream errors) {
    return Math.sqrt(errors.map(error -> error * error).average().orElse(0));
  }

  /**
   * One round: tests the emulators on an exploration, and unless they pass refines them so many
   * times.
   */
  private void improve(Exploration found, int refinements) {
    List<double[]> draws =
        found.draws.stream().map(PointKey::new).distinct().map(PointKey::point).toList();
    double[] heights = Vectors.of(draws.size(), i -> logLikelihood(draws.get(i), Map.of()));
    double floor = Ranking.of(heights).quantile(0.1);
    List<Trial> trials = new ArrayList<>();
    found.peaks.stream().limit(MOST_PEAKS).forEach(peak -> trials.add(trial(peak)));
    int[] order = Vectors.evenRows(draws.size(), FIRST_DRAWS + CONFIRMING_DRAWS);
    int stride = 1 + CONFIRMING_DRAWS / FIRST_DRAWS;
    IntStream.range(0, order.length)
        .filter(k -> k % stride == 0)
        .forEach(k -> trials.add(trial(draws.get(order[k]))));
    BooleanSupplier accurate =
        () -> rms(trials.stream().mapToDouble(one -> excess(one.truth, one.emulated, floor))) <= 1;
    if (accurate.getAsBoolean()
        && emulators.stream().allMatch(one -> rough(one, draws, floor).isEmpty())) {
      IntStream.range(0, order.length)
          .filter(k -> k % stride != 0)
          .forEach(k -> trials.add(trial(draws.get(order[k]))));
      trained = accurate.getAsBoolean();
    }
    for (int c = 0; c < emulators.size() && !trained; c++) {
      Emulator emulator = emulators.get(c);
      for (Trial trial : trials) {
        emulator.add(trial.samples.get(c));
      }
      refine(emulator, refinements, draws, floor);
    }
  }

  /**
   * Refits an emulator, and refines its rough boxes up to so many times, while it has calls left.
   */
  private void refine(Emulator emulator, int times, List<double[]> draws, double floor) {
    emulator.refit(draws);
    for (int pass = 0; pass < times; pass++) {
      List<Box> rough = rough(emulator, draws, floor);
      for (Box box : rough) {
        if (hasCalls()) {
          emulator.refine(box, draws);
          emulator.refit(draws);
        }
      }
      if (rough.isEmpty() || !hasCalls()) {
        return;
      }
    }
  }

  /**
   * An error in ln L over what is allowed, which grows with the depth below the posterior's floor.
   */
  private static double excess(double truth, double emulated, double floor) {
    double depth = Math.max(0, floor - Math.max(truth, emulated));
    double allowed = Math.min(AIM * Math.exp(depth / 2), AIM + depth);
    return truth == emulated ? 0 : Math.min(MOST_EXCESS, Math.abs(truth - emulated) / allowed);
  }

  /** The boxes whose fit predicts ln L too poorly at the samples that it leaves out. */
  private List<Box> rough(Emulator emulator, List<double[]> draws, double floor) {
    return emulator.fitted().stream()
        .filter(
            box -> {
              BoxFit fit = Objects.requireNonNull(box.fit);
              List<Sample> samples = fit.samples();
              double[] excesses =
                  Vectors.of(
                      samples.size(),
                      j -> {
                        Sample sample = samples.get(j);
                        double[] values = emulator.among(sample, draws.get(j % draws.size()));
                        return excess(
                            logLikelihood(values, Map.of(emulator, sample.curve())),
                            logLikelihood(values, Map.of(emulator, Optional.of(fit.leftOut(j)))),
                            floor);
                      });
              return Stream.of(true, false)
                  .anyMatch(
                      posterior ->
                          rms(
                                  IntStream.range(0, excesses.length)
                                      .filter(j -> samples.get(j).posterior() == posterior)
                                      .mapToDouble(j -> excesses[j]))
                              > 1);
            })
        .toList();
  }

  /**
   * Compares the emulators with the slow spectra at samples of the posterior, as values of all
   * parameters.
   */
  public synchronized Check check(List<double[]> samples) {
    List<Trial> trials = samples.stream().map(this::trial).toList();
    LogLikelihood exact =
        problem.likelihood.apply(
            replacing(components, c -> components.get(c).with(components.get(c).slow().exact())));
    int[] held =
        IntStream.range(0, samples.size())
            .filter(i -> trials.get(i).truth > Double.NEGATIVE_INFINITY)
            .toArray();
    return new Check(
        trained,
        trials.stream()
            .mapToDouble(trial -> Math.abs(Math.expm1(trial.truth - trial.emulated)))
            .average()
            .orElseThrow(),
        1 - (double) held.length / trials.size(),
        Arrays.stream(held)
            .limit(EXACT_SAMPLES)
            .mapToDouble(i -> Math.abs(exact.at(samples.get(i)) - trials.get(i).truth))
            .average()
            .orElse(0));
  }
}

package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/** The independent ensembles of a run, with the proposal that they share. */
final class Ensembles {
  private final ParameterSpace space;
  private final SamplerSettings settings;
  private final List<Ensemble> all;
  private @Nullable Mixture proposal;

  Ensembles(Target target, SamplerSettings settings, Seed seed) {
    this.space = target.space();
    this.settings = settings;
    this.all =
        IntStream.range(0, settings.ensembles())
            .mapToObj(e -> new Ensemble(target, seed.child(e)))
            .toList();
  }

  ParameterSpace space() {
    return space;
  }

  Stream<Ensemble> stream() {
    return all.stream();
  }

  void forEach(Workers workers, Consumer<Ensemble> task) {
    workers.forEach(all.size(), e -> task.accept(all.get(e)));
  }

  /** The steps that each has taken, when all have reached a stop. */
  long steps() {
    return all.get(0).steps();
  }

  Mixture proposal() {
    return Objects.requireNonNull(proposal);
  }

  /** Gives every ensemble a new proposal, and has it forget its steps. */
  void restart(Mixture fitted) {
    proposal = fitted;
    for (Ensemble ensemble : all) {
      ensemble.use(settings.moves(), fitted);
      ensemble.reset();
    }
  }

  /** At most so many points, drawn evenly from the stored steps of all. */
  double[][] storedPoints(int most, UniformRandomProvider random) {
    int rows = all.get(0).trace().rows();
    PermutationSampler chooser =
        new PermutationSampler(random, rows, Math.min(rows, most / all.size()));
    return stream()
        .flatMap(e -> Arrays.stream(chooser.sample()).mapToObj(e.trace()::position))
        .toArray(double[][]::new);
  }

  Draws draws(double[] column) {
    return new Draws(column, settings.ensembles(), settings.walkers());
  }

  List<double[]> coordinates(int fromStep) {
    return IntStream.range(0, space.dimension()).mapToObj(c -> column(c, fromStep)).toList();
  }

  /** One column of all the traces, from a stored step on. */
  double[] column(int index, int fromStep) {
    int from = fromStep * settings.walkers();
    int length = all.get(0).trace().rows() - from;
    double[] column = new double[length * all.size()];
    for (int e = 0; e < all.size(); e++) {
      System.arraycopy(all.get(e).trace().column(index), from, column, e * length, length);
    }
    return column;
  }

  Chains.Statistics statistics(BurnIn burnIn, int thin) {
    Map<String, Double> acceptance = new LinkedHashMap<>();
    IntStream.range(0, settings.moves().size())
        .forEach(
            m ->
                acceptance.put(
                    settings.moves().get(m).name(),
                    stream().mapToDouble(e -> e.accepted(m)).sum()
                        / stream().mapToDouble(e -> e.proposed(m)).sum()));
    return new Chains.Statistics(
        all.size(),
        settings.walkers(),
        burnIn.steps(),
        steps(),
        thin,
        burnIn.rescuedWalkers(),
        acceptance,
        stream().flatMapToDouble(e -> Arrays.stream(e.acceptedByWalker())).toArray(),
        stream().map(Ensemble::counts).reduce(CallCounts.NONE, CallCounts::plus));
  }

  void write(DataOutput out) throws IOException {
    if (proposal != null) {
      proposal.write(out);
    }
    for (Ensemble ensemble : all) {
      ensemble.write(out);
    }
  }

  void read(DataInput in, boolean hasProposal) throws IOException {
    if (hasProposal) {
      restart(Mixture.read(in));
    }
    for (Ensemble ensemble : all) {
      ensemble.read(in);
    }
  }
}

package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.GaussianLikelihood;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.NoiseFactor;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The Fisher matrix of the amplitude of some components at a fixed shape, and of the free
 * parameters of everything else. A calibration error is left out: it blurs the size of a signal,
 * but not its presence.
 */
final class AmplitudeFisher {

  private final Model scaled;
  private final double[] values;

  /** What the Gaussian priors add to the matrix. */
  private final double[][] priors;

  /** The amplitude, and then the others. */
  private final List<FreeParameter> free = new ArrayList<>();

  AmplitudeFisher(Experiment experiment, Signal sought, Truth truth) {
    double[] known = truth.array();
    scaled = truth.model().under(truth.signal().scaling(sought, known));
    values = Arrays.copyOf(known, known.length + 1);
    values[known.length] = 1;
    free.add(new FreeParameter("factor", known.length, new Uniform(0, 2), false));
    for (FreeParameter p : nuisances(experiment, truth.model(), sought)) {
      free.add(p);
      boolean signed = truth.model().parameters().get(p.index()).domain() == Parameter.Domain.REAL;
      if (!signed && known[p.index()] == 0) {
        values[p.index()] = p.almostZero();
      }
    }
    priors =
        Matrices.of(
            free.size(),
            (a, b) ->
                a == 0 || b == 0
                    ? 0
                    : experiment.space().precision(free.get(a).name(), free.get(b).name()));
  }

  /** A model's free parameters outside some components, at its indices and on linear axes. */
  static List<FreeParameter> nuisances(Experiment experiment, Model model, Signal sought) {
    return experiment.space().free().stream()
        .filter(p -> model.names().contains(p.name()))
        .map(p -> new FreeParameter(p.name(), model.indexOf(p.name()), p.prior(), false))
        .filter(p -> !sought.dependsOn(p.index()))
        .toList();
  }

  /** The number of rows of the matrix, without any further parameters. */
  int size() {
    return free.size();
  }

  /** The index among all values from which further parameters are read. */
  int nextIndex() {
    return values.length;
  }

  /** Adds what some data know to the first rows and columns of a matrix. */
  void add(Observation data, double[][] information) {
    add(data, scaled, free, values, information);
  }

  /**
   * Adds what some data know to a matrix, when each instrument's noise has other factors. Every row
   * beyond {@link #size} is a further parameter of those, with the value 0.
   */
  void add(
      Observation data, Function<Instrument, List<NoiseFactor>> factors, double[][] information) {
    List<FreeParameter> all = new ArrayList<>(free);
    int further = information.length - size();
    for (int k = 0; k < further; k++) {
      all.add(new FreeParameter("knot", nextIndex() + k, new Uniform(-1, 1), false));
    }
    add(
        data,
        scaled.withFactors(factors),
        all,
        Arrays.copyOf(values, nextIndex() + further),
        information);
  }

  private static void add(
      Observation data,
      Model model,
      List<FreeParameter> free,
      double[] values,
      double[][] information) {
    int d = free.size();
    double[][] sum = Matrices.of(d, (a, b) -> information[a][b]);
    for (LikelihoodTerm term : data.likelihood(model)) {
      term.residuals()
          .<Curvature>map(fit -> new GaussianLikelihood(fit.model(), fit.data()))
          .orElseGet(() -> Curvature.of(term))
          .addDerivatives(free, values, new double[d], sum);
    }
    IntStream.range(0, d).forEach(a -> System.arraycopy(sum[a], 0, information[a], 0, d));
  }

  /**
   * The amplitude over its error, with the run's Gaussian priors; NaN if the matrix is not finite.
   *
   * @param furtherSigma the width of a Gaussian prior on each row beyond {@link #size}
   */
  double snr(double[][] information, double furtherSigma) {
    if (!Matrices.isFinite(information)) {
      return Double.NaN;
    }
    int d = information.length;
    Matrices.Element prior =
        (a, b) ->
            Math.max(a, b) < size() ? priors[a][b] : a == b ? 1 / (furtherSigma * furtherSigma) : 0;
    double variance =
        new FisherMatrix(Matrices.of(d, (a, b) -> information[a][b] + prior.at(a, b)))
            .variance(Vectors.of(d, a -> a == 0 ? 1 : 0));
    // The others can mimic a signal that the matrix leaves free.
    return Double.isNaN(variance) ? 0 : 1 / Math.sqrt(variance);
  }
}

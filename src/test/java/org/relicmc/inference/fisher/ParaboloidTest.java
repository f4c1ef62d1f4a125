package org.relicmc.inference.fisher;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;

class ParaboloidTest {
  /** The rest is −((2a + b − 1)² + (3b)²)/2, which is −22.5 at the centre and −48.5 at (4, −3). */
  @Test
  void itIsExactForALinearModel() {
    ParameterSpace space = Squares.space(new Uniform(-10, 10), new Uniform(-10, 10));
    Squares part = new Squares(v -> new double[] {v[0] - 4 * v[1]});
    Squares other = new Squares(v -> new double[] {2 * v[0] + v[1] - 1, 3 * v[1]});
    double[] centre = {1, 2};
    Paraboloid rest =
        Paraboloid.of(space, List.of(part, other), centre)
            .less(Paraboloid.of(space, List.of(part), centre));
    double[] x = {4, -3};
    Closeness.assertClose(rest.evaluator().at(x), 22.5 - 48.5, 1e-8);
    double[] score = {1, 1};
    double[][] fisher = {{1, 0}, {0, 1}};
    rest.curvature().orElseThrow().addDerivatives(space.free(), x, score, fisher);
    Closeness.assertClose(score, new double[] {1 - 8, 1 + 23}, 1e-8);
    Closeness.assertClose(fisher, new double[][] {{5, 2}, {2, 11}}, 1e-8);
  }

  @Test
  void itFollowsTheTermsThatAreLeftNearItsCentre() {
    Experiment experiment =
        Runs.experiment(
            "prior={r: 'LogUniform(1e-3, 1)', noise_pos: 'Uniform(0.5, 2)'}",
            Runs.SINGLE,
            "data.source=noise-free");
    ParameterSpace space = experiment.space();
    List<LikelihoodTerm> terms = Runs.terms(experiment);
    double[] centre = space.coordinates(experiment.truth().array());
    double[] sigma = new NewtonRaphson(space, terms).matrixAt(centre).conditionalSigmas();
    // Off the peak, so that the score counts too.
    centre[0] += sigma[0];
    Paraboloid rest =
        Paraboloid.of(space, terms, centre).less(Paraboloid.of(space, terms.subList(0, 1), centre));
    LogLikelihood exact = LikelihoodTerm.product(terms.subList(1, terms.size()));
    double[] near = {centre[0] + sigma[0], centre[1] + sigma[1]};
    Closeness.assertClose(
        rest.at(space.values(near)),
        exact.at(space.values(near)) - exact.at(space.values(centre)),
        0.02);
    double[] score = new double[2];
    rest.addDerivatives(space.free(), space.values(near), score, new double[2][2]);
    Closeness.assertClose(
        score,
        Vectors.of(2, a -> Closeness.slope(x -> exact.at(space.values(x)), near, a, sigma[a] / 10)),
        0.02);
  }
}

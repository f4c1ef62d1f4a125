package org.relicmc.inference.fisher;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Vectors;

class ParaboloidTest {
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

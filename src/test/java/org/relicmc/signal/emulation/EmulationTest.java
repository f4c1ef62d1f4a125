package org.relicmc.signal.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relicmc.signal.user.Functions.BUMP;
import static org.relicmc.signal.user.Functions.NAMES;
import static org.relicmc.signal.user.Functions.pointwise;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.inference.Samples;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.signal.Signal;
import org.relicmc.signal.user.Functions;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.Seed;

class EmulationTest {
  private static final double[] TRUTH = {-11.5, 3e-3, 0.3};
  private static final String EMULATE = "signal.emulate=true";

  /** Trains for a posterior that is taken to lie within a hundredth of the truth's values. */
  private static Emulation trained(Session session) {
    Experiment experiment = session.experiment();
    return Emulation.train(
            experiment.signal(),
            new Emulation.Problem(
                experiment.model().parameters(),
                experiment.space(),
                signal -> likelihood(session, signal),
                new Seed(1)),
            (signal, seed) -> new Emulation.Exploration(near(experiment, seed), List.of()))
        .orElseThrow();
  }

  private static LogLikelihood likelihood(Session session, Signal signal) {
    return LikelihoodTerm.product(
        session.observations().get(0).likelihood(session.experiment().model().under(signal)));
  }

  private static List<double[]> near(Experiment experiment, Seed seed) {
    UniformRandomProvider random = seed.stream();
    return Stream.generate(
            () -> experiment.space().withFree(a -> TRUTH[a] * random.nextDouble(0.99, 1.01)))
        .limit(64)
        .toList();
  }

  private static Emulation.Check check(Session session) {
    return trained(session).check(near(session.experiment(), new Seed(2)));
  }

  @Test
  void anEdgeThatAParameterMovesIsRightAcrossThePrior() {
    Functions.Counted edge =
        new Functions.Counted(
            pointwise(
                NAMES, (f, p) -> f > p[1] ? 0 : Math.pow(10, p[0]) * Math.pow(f / 3e-3, p[2])));
    Session session = Functions.session(edge, EMULATE);
    edge.calls().reset();
    Signal emulated = trained(session).signal();
    assertThat(edge.calls().sum()).isLessThan(1000);
    double[] hz = {1e-3, 7.49e-3, 7.51e-3};
    double[] far = {-12.7, 7.5e-3, 0.9};
    double[] omega = emulated.omega(session.experiment().space().withFree(a -> far[a]), hz);
    double[] exact = edge.at(hz, new double[][] {far})[0];
    assertThat(exact[2]).isZero();
    IntStream.range(0, 3)
        .forEach(i -> assertThat(omega[i]).isCloseTo(exact[i], withinPercentage(1e-4)));
  }

  @Test
  void aFunctionThatNoPolynomialFollowsIsNotTrainedAndFailsTheCheck() {
    SpectrumFunction wild =
        pointwise(NAMES, (f, p) -> Functions.bump(f, p) * (1 + 0.3 * Math.sin(1e6 * p[2])));
    Emulation.Check check =
        check(Functions.session(wild, "signal.emulate={calls: 150, frequencies: 32}"));
    assertThat(check.trained()).isFalse();
    assertThat(check.shortfalls())
        .singleElement()
        .asString()
        .contains("differs from the function's", "raise emulate.calls");
  }

  @Test
  void aLineBetweenTheFrequenciesIsCaught() {
    SpectrumFunction line =
        pointwise(NAMES, (f, p) -> Functions.bump(f, p) * (Math.abs(f - 3.05e-3) < 1e-6 ? 4 : 1));
    Session session = Functions.session(line, "signal.emulate={frequencies: 32}");
    assertThat(session.warnings())
        .anyMatch(warning -> warning.contains("raise emulate.frequencies from 32"));
    assertThat(check(session).shortfalls())
        .anyMatch(shortfall -> shortfall.contains("in frequency changes ln L"));
  }

  @Test
  void theKeyTakesOnlyItsOwnSettings() {
    assertThatThrownBy(() -> Functions.session(BUMP, "signal.emulate={call: 200}"))
        .hasMessageContainingAll("emulate.call", "'calls'");
    assertThatThrownBy(() -> Functions.session(BUMP, "signal.emulate=often"))
        .hasMessageContaining("true or false");
  }

  /**
   * Each mean is compared within 5 of its Monte Carlo errors, so a false alarm has a rate below
   * 1e-5.
   */
  @Test
  @Tag("slow")
  void theRunOfAnEmulatedFunctionIsThatOfItsFormula() {
    Functions.Counted counted = new Functions.Counted(BUMP);
    String[] data = {"data.source=simulated", "data.segment_width=0.02 mHz"};
    Session emulated = Functions.session(counted, data[0], data[1], EMULATE);
    Samples found = emulated.sample(1).samples();
    assertThat(found.shortfalls()).isEmpty();
    assertThat(counted.points().sum()).isLessThan(1500);
    assertThat(counted.values().sum() / counted.points().sum()).isLessThan(300);
    Samples exact =
        Functions.session(BUMP, data[0], data[1], Functions.FORMULA).sample(1).samples();
    for (String name : NAMES) {
      assertThat(found.mean(name))
          .isCloseTo(
              exact.mean(name),
              within(5 * exact.sd(name) * Math.sqrt(1 / found.ess(name) + 1 / exact.ess(name))));
    }
    assertThat(found.logEvidence())
        .isCloseTo(
            exact.logEvidence(),
            within(
                Emulation.ALLOWED_ERROR
                    + 5 * Math.hypot(found.logEvidenceError(), exact.logEvidenceError())));
  }
}

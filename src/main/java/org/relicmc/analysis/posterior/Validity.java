package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.relicmc.analysis.Emulated;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Model;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;

/** Where a posterior reaches the end of what its model, or each of its data sets, can say. */
public record Validity(List<Violation> violations, List<List<Observation.Caveat>> caveats) {
  private static final int SAMPLES = 2000;

  /** The fraction of the posterior that makes a violation worth a word. */
  private static final double MUCH = 0.05;

  /** A fraction of the posterior, and which assumption of the signal it breaks. */
  public record Violation(String what, double fraction) {}

  static Validity of(ObservedExperiment observed, Chains chains) {
    IntFunction<double[]> values = row -> observed.space().values(chains.point(row));
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(chains.rows(), SAMPLES)).mapToObj(values).toList();
    Model model =
        observed.emulated().map(Emulated::experiment).orElse(observed.experiment()).model();
    List<Violation> violations = new ArrayList<>();
    for (Spectrum.Violation violation : observed.experiment().violations(model)) {
      double fraction =
          (double) samples.stream().filter(violation.holds()).count() / samples.size();
      if (fraction >= MUCH) {
        violations.add(new Violation(violation.what(), fraction));
      }
    }
    List<Observation> data = observed.observations();
    return new Validity(violations, data.stream().map(set -> set.caveats(model, samples)).toList());
  }

  /** Whether a convention of some data shapes the posterior. */
  public boolean byConvention() {
    return caveats.stream().flatMap(List::stream).anyMatch(Observation.Caveat::byConvention);
  }
}

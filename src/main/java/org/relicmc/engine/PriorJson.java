package org.relicmc.engine;

import java.util.List;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.io.text.Json;

/** A prior as Python needs it, to state it in another package's terms. */
final class PriorJson {
  private PriorJson() {}

  /**
   * For each free parameter in order: its label, and of its marginal prior the bounds, the spelling
   * in bilby, and the central 68%. What it lacks is null.
   */
  static Json of(Hypothesis hypothesis) {
    List<FreeParameter> free = hypothesis.space().free();
    return Json.byName(
        hypothesis.space().names(),
        a -> of(free.get(a).prior(), hypothesis.parameter(free.get(a))));
  }

  private static Json of(Prior prior, Parameter parameter) {
    return new Json()
        .put("label", parameter.label())
        .put("minimum", prior.minimum())
        .put("maximum", prior.maximum())
        .put("spelling", prior.spelling().orElse(null))
        .put("central", new double[] {prior.quantile(0.16), prior.quantile(0.84)});
  }

  /** Whether the prior is the product of its marginals, with no constraint. */
  static boolean isIndependent(ParameterSpace space) {
    return space.constraints().isEmpty() && space.blocks().size() == space.dimension();
  }
}

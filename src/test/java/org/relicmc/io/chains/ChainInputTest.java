package org.relicmc.io.chains;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.io.runfile.RunFile;

/** A run that takes a chain as a measurement says of it what 'summarize' does. */
class ChainInputTest extends WrittenChains {
  private List<String> warnings(String file, String keys) {
    String run =
        "{prior: {a: 'Uniform(-99, 99)'}, data: {estimator: measurement, of: a, source: '%s', %s}}";
    return RunFile.parse("run", run.formatted(folder.resolve(file), keys), RunFile.Request.of())
        .warnings();
  }

  @Test
  void pooledModelsAndAColumnThatMayBeTheWeightAreWarnedOf() {
    write("models.csv", "a,nmodel", 200, i -> A[i] + "," + i % 2);
    assertThat(warnings("models.csv", ""))
        .singleElement()
        .asString()
        .contains("they are pooled", "'export'");
    write("weighted.csv", "a,w", 200, i -> A[i] + "," + Math.exp(A[i]));
    assertThat(warnings("weighted.csv", ""))
        .singleElement()
        .asString()
        .contains("'w' is assumed to be a parameter");
  }

  /** It is too few of the rows for R-hat to notice. */
  @Test
  void anApproachFromFarOutIsWarnedOfUntilItIsCut() {
    write("far.csv", "a,b,c", 1000, i -> A[i] + 50 * Math.exp(-i / 4.0) + "," + B[i] + ",0");
    assertThat(warnings("far.csv", ""))
        .singleElement()
        .asString()
        .contains("may not stand for its posterior", "raise 'burn_in'");
    assertThat(warnings("far.csv", "burn_in: 30")).isEmpty();
  }

  @Test
  void whatBearsOnOtherColumnsIsNot() {
    write("c.csv", "a,twice,b", 200, i -> A[i] + "," + 2 * A[i] + "," + (i == 7 ? "nan" : B[i]));
    assertThat(warnings("c.csv", "")).isEmpty();
  }
}

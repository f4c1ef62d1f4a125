package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.io.yaml.Node;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

class PriorParserTest {
  private static String parse(String text) {
    return PriorEntry.parse(
            ((Node.Scalar) PriorFile.parse("p", text).entries().get("x")).text(),
            Unit.HERTZ,
            PriorClass.ALL)
        .toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "x = bilby.core.prior.Uniform(maximum=2, minimum=np.float32(0.0), name='x', unit=None,"
            + " boundary=None) | Uniform(0, 2)",
        "x=Normal(1, 2, 'x')  # a comment, with ( and ' | Gaussian(1, 2)",
        "x = LogUniform(\\n  1e-3,  # low\\n\\n  10**2,\\n) | LogUniform(0.001, 100)",
        "x = Uniform(-2**2, 2**-1 + 3/2*(1 + 1)) | Uniform(-4, 3.5)",
        "x = Uniform(−1, 2*np.pi) | Uniform(-1, 6.283185307179586)",
        "x = TruncatedNormal(0, 1, minimum=0, maximum=np.inf) | TruncatedGaussian(0, 1, 0, np.inf)",
        "x = PowerLaw(alpha=2, minimum=1_000, maximum=2e3) | PowerLaw(2, 1000, 2000)",
        "x = Uniform(0, 1, latex_label=r'$f(a, [b]) # c$') | Uniform(0, 1, latex_label='$f(a, [b])"
            + " # c$')",
        "x = DeltaFunction(peak=.5) | 0.5",
        "x = 20 | 20"
      })
  void readsWhatBilbysUsersWrite(String text, String meaning) {
    assertThat(parse(text.replace("\\n", "\n"))).isEqualTo(meaning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "x = __import__('os').system('true') | unexpected",
        "x = Uniform(0, eval('1')) | unknown function 'eval'",
        "x = Uniform(0) | needs the argument 'maximum'",
        "x = Uniform(0, 1, 2) | and no more",
        "x = Uniform(0, 1, minimum=0) | given twice",
        "x = Uniform(0, maximun=1) | did you mean 'maximum'",
        "x = Uniform(0, 1, boundary='absorbing') | not supported",
        "x = LogUniform(1, 2, boundary='periodic') | needs a Uniform prior",
        "x = Uniform(1, 2, unit='mHz') | only a label",
        "x = Uniform(0, 1/0) | division by zero",
        "x = Uniform(0, np.inf) | must be finite",
        "x = Uniform(0, 1 | p:1: a bracket",
        "x = 1\\nx = 2 | p:2: duplicate key",
        "import numpy | p:1: expected 'name ="
      })
  void refusesTheRest(String text, String cause) {
    assertThatThrownBy(() -> parse(text.replace("\\n", "\n"))).hasMessageContaining(cause);
  }

  @Property(seed = "2")
  void boundsSurviveAnySpelling(
      @ForAll @DoubleRange(min = -1e9, max = 1e9) @Scale(12) double low,
      @ForAll @DoubleRange(min = 1e-3, max = 1e9) @Scale(12) double width,
      @ForAll boolean named) {
    String text =
        named
            ? "x = Uniform(maximum=" + low + " + " + width + ",\n minimum=np.float64(" + low + "))"
            : "x=Uniform((" + low + ")," + (low + width) + ")#";
    Prior prior =
        ((PriorEntry.Free) PriorEntry.parse(parse(text), Unit.NONE, PriorClass.ALL)).prior();
    assertThat(prior.minimum()).isCloseTo(low, within(0.0));
    assertThat(prior.maximum()).isCloseTo(low + width, within(0.0));
  }

  @Property(seed = "3", tries = 5000)
  void anyTextIsReadOrRefusedCleanly(
      @ForAll @Chars({'(', ')', ',', '=', '\'', '\\', '1', '.', 'e', '-', '*', '_', 'r', ' ', '#'})
          String text) {
    try {
      String read = parse("x = Uniform(" + text + ")");
      assertThat(parse("x = " + read)).isEqualTo(read);
    } catch (InputException | IllegalArgumentException e) {
      assertThat(e).isNotInstanceOf(NumberFormatException.class).message().isNotBlank();
    }
  }

  @Test
  void realFilesAreReadOrTheirMissingClassIsNamed() {
    Map<String, Node> plain =
        PriorFile.read(ReferenceData.path("priors/prior_with_parentheses.prior")).entries();
    assertThat(
            plain.values().stream()
                .map(
                    node ->
                        ((PriorEntry.Free)
                                PriorEntry.parse(
                                    ((Node.Scalar) node).text(), Unit.NONE, PriorClass.ALL))
                            .label()))
        .containsExactly("$\\log(A_{0})$", "$\\log(B_{0})$");
    assertThatThrownBy(() -> Runs.file("prior=" + ReferenceData.path("priors/GW150914.prior")))
        .hasMessageContaining("GW150914.prior:1")
        .hasMessageContaining("UniformInComponentsChirpMass");
    assertThatThrownBy(
            () -> Runs.file("prior=" + ReferenceData.path("priors/prior_with_floats.prior")))
        .hasMessageContaining("no parameter 'mass_1'");
  }
}

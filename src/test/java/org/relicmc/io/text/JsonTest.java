package org.relicmc.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonTest {

  @Test
  void jsonIsStrictAndKeepsItsOrder() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new Json()
        .put("z", new double[] {0.1, Double.NaN})
        .put("a", List.of("\"é\"", true))
        .put("m", Json.byName(List.of("x"), new double[][] {{Double.POSITIVE_INFINITY}}))
        .writeTo(out);
    assertThat(out.toString(StandardCharsets.UTF_8))
        .isEqualToIgnoringWhitespace(
            "{\"z\": [0.1, null], \"a\": [\"\\\"é\\\"\", true], \"m\": {\"x\": {\"x\": null}}}");
  }
}

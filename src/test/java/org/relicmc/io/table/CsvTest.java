package org.relicmc.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

class CsvTest {
  @Test
  void aLargeLastColumnKeepsItsDecimals() throws IOException {
    double[] values = {-123456789012.25, 1e6, 3.5e12 + 0.5, -2};
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    NumberRows.ROUNDED_BUT_LAST.write("", List.of(values), 0, 4, ' ', out);
    assertThat(
            out.toString(StandardCharsets.UTF_8).lines().mapToDouble(Double::parseDouble).toArray())
        .isEqualTo(values);
  }

  @Test
  void sixDecimalsHaveEveryDigitAtEveryLength() throws IOException {
    double[] values =
        Vectors.of(
            40, i -> (i % 2 == 0 ? 1 : -1) * (Math.floor(1e6 * Math.pow(1.4, i)) + i / 64.0));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    NumberRows.ROUNDED_BUT_LAST.write("", List.of(values), 0, values.length, ' ', out);
    List<String> rows = out.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(rows).allMatch(row -> row.matches("-?[1-9]\\d*\\.\\d{6}"));
    for (int i = 0; i < values.length; i++) {
      assertThat(new BigDecimal(rows.get(i)).movePointRight(6).longValueExact())
          .isEqualTo(Math.round(values[i] * 1e6));
    }
  }

  @Test
  void numbersReadBackExactlyOrToTwelveDigits() throws IOException {
    UniformRandomProvider random = new Seed(1).stream();
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(0, 1, -1, 9.9999999999996, 9.999999999994e-8, 1e-97, 1e97, 1e22),
                Arrays.stream(
                    Vectors.of(
                        50_000,
                        i ->
                            (random.nextDouble() - 0.5) * Math.pow(10, random.nextInt(240) - 120))))
            .toArray();
    for (NumberRows digits : NumberRows.values()) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      digits.write("", List.of(values), 0, values.length, ' ', out);
      double[] read =
          out.toString(StandardCharsets.US_ASCII)
              .lines()
              .mapToDouble(Double::parseDouble)
              .toArray();
      for (int i = 0; i < values.length; i++) {
        assertThat(read[i])
            .isCloseTo(
                values[i], within(digits == NumberRows.EXACT ? 0 : 5.01e-12 * Math.abs(values[i])));
      }
    }
  }

  @Test
  void cellsStayText() {
    assertThat(Csv.line(List.of("=1+1", "-2.5e-3", "a,\"b\"", "x\ny")))
        .isEqualTo("'=1+1,-2.5e-3,\"a,\"\"b\"\"\",x y\n");
    assertThat(Delimiter.COMMA.split("\"a,\"\"b\"\"\",,\"\"\"\""))
        .containsExactly("a,\"b\"", "", "\"");
  }

  @Test
  void roundedNumbersHaveOneDigitBeforeThePointAtEveryPowerOfTwoAndTen() throws IOException {
    double[] values =
        DoubleStream.concat(
                IntStream.range(-320, 321).mapToDouble(e -> Math.scalb(1.0, e)),
                IntStream.range(-96, 97).mapToDouble(e -> Double.parseDouble("1e" + e)))
            .flatMap(x -> DoubleStream.of(x, Math.nextDown(x), -Math.nextUp(x), x * (1 - 1e-11)))
            .toArray();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    NumberRows.ROUNDED.write("", List.of(values), 0, values.length, ' ', out);
    List<String> lines = out.toString(StandardCharsets.US_ASCII).lines().toList();
    assertThat(lines).allMatch(line -> line.matches("-?[1-9]\\.\\d{11}e[-+]\\d\\d"));
    Closeness.assertClose(
        lines.stream().mapToDouble(Double::parseDouble).toArray(), values, 5.01e-12);
  }
}

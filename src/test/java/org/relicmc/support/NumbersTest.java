package org.relicmc.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "3, 3",
    "-1e11, -100000000000",
    "1e12, 1.0e12",
    "0.1, 0.1",
    "2.5e-7, 2.5e-7",
    "NaN, nan",
    "-Infinity, -inf",
    "Infinity, inf"
  })
  void exactTextIsTheShortestThatReadsBack(double value, String text) {
    assertThat(Numbers.exact(value)).isEqualTo(text);
    assertThat(NumberText.parse(text)).hasValue(value);
  }

  @ParameterizedTest
  @CsvSource({
    "1234.56, 3, 1230",
    "0.5, 3, 0.500",
    "9.996, 3, 10.0",
    "0.000123456, 2, 0.00012",
    "0.0000123456, 2, 1.2e-5",
    "-999999.9, 3, -1.00e6",
    "0.125, 2, 0.12",
    "0, 3, 0",
    "NaN, 3, -"
  })
  void significantDigitsAreKeptWithTheirZeros(double value, int digits, String text) {
    assertThat(Numbers.significant(value, digits)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "-2.016123456, 0.0004, -2.016123",
    "1234.5, 900, 1234",
    "1.23456e-12, 5e-9, 1.23e-12",
    "1.23456789, 0, 1.2346"
  })
  void aMeasurementEndsAtTheThirdDigitOfItsError(double value, double error, String text) {
    assertThat(Numbers.measured(value, error)).isEqualTo(text);
  }

  @Test
  void briefAndFixedText() {
    assertThat(DoubleStream.of(0.5, 100, 3.14159, 2e-9).mapToObj(Numbers::brief))
        .containsExactly("0.5", "100", "3.142", "2e-9");
    assertThat(DoubleStream.of(2, -0.004, 1e7, Double.NaN).mapToObj(v -> Numbers.fixed(v, 2)))
        .containsExactly("2.00", "0.00", "10000000.00", "-");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "+.5 | 0.5",
        "5. | 5",
        "1,5 | 1.5",
        "1.5D-3 | 0.0015",
        "−2E+2 | -200",
        "1.25-100 | 1.25e-100",
        "-.Inf | -Infinity",
        "NaN | NaN"
      })
  void numbersAreReadAsPeopleAndProgramsWriteThem(String text, double value) {
    assertThat(NumberText.parse(text)).hasValue(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", ".", "-", "e5", "1e", "1e+", "1.2.3", "1,", ",5", "0x10", "1f", "--1"})
  void otherTextIsNoNumber(String text) {
    assertThat(NumberText.parse(text)).isEmpty();
  }

  @Test
  void unitsIgnoreCaseUnlessThatWouldConfuseTwo() {
    assertThat(Unit.HERTZ.size("mHz")).hasValue(1e-3);
    assertThat(Unit.HERTZ.size("MHz")).hasValue(1e6);
    assertThat(Unit.HERTZ.size("mhz")).isEmpty();
    assertThat(Unit.SECONDS.size("Ms")).isEmpty();
    assertThat(Unit.GEV.size("meV")).isEmpty();
    assertThat(Unit.GEV.size("mev")).hasValue(1e-3);
    assertThat(Unit.HERTZ.size("KHZ")).hasValue(1e3);
    assertThat(Unit.SECONDS.size("YR")).hasValue(31_557_600);
    assertThat(Unit.METRES.size("Hz")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"duraiton, duration", "BAND, band", "periodz, periods", "bnd, band", "seed,"})
  void onlyASlipOfTheFingersIsCorrected(String typed, String meant) {
    assertThat(Suggestions.nearest(typed, List.of("duration", "band", "periods")))
        .isEqualTo(Optional.ofNullable(meant));
  }
}

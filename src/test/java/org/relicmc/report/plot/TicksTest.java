package org.relicmc.report.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TicksTest {
  @ParameterizedTest
  @CsvSource({
    "-2.0176, -2.0144, false",
    "-2.0160004, -2.0159996, false",
    "0.4e-13, 1.7e-13, false",
    "1e-13, 1e-5, true",
    "1.26e-11, 1.31e-11, true",
    "1e-3, 1, true",
    "0.02, 0.4, true",
    "1e-100, 1e90, true",
    "0, 1, false",
    "-3e7, 9e8, false",
    "0.9993, 1.0007, false",
    "5, 5, false"
  })
  void labelsNeverCollideAndGiveTheScale(double low, double high, boolean logarithmic) {
    Scale scale = Scale.between("x", logarithmic, low, high);
    for (Ticks.Room room :
        List.of(
            new Ticks.Room(125, true, 0),
            new Ticks.Room(400, true, 16),
            new Ticks.Room(90, false, 1))) {
      List<Ticks.Tick> labelled =
          Ticks.of(scale, room).major().stream().filter(tick -> !tick.label().isEmpty()).toList();
      assertThat(labelled.stream().map(Ticks.Tick::label))
          .hasSizeGreaterThanOrEqualTo(2)
          .doesNotHaveDuplicates();
      double reached = -room.overhang();
      for (Ticks.Tick tick : labelled) {
        double position = scale.fraction(tick.coordinate()) * room.length();
        assertThat(position - room.halfExtent(tick.label())).isGreaterThanOrEqualTo(reached);
        reached = position + room.halfExtent(tick.label());
      }
      assertThat(reached).isLessThanOrEqualTo(room.length() + room.overhang());
    }
  }

  @Test
  void anOffsetAndAPowerOfTenGoIntoTheAxisLabel() {
    Ticks ticks =
        Ticks.of(Scale.between("x", false, -2.0160004, -2.0159996), new Ticks.Room(200, true, 0));
    assertThat(ticks.axisLabel()).isEqualTo("(x+2.016000)\\,/\\,10^{-7}");
    assertThat(ticks.major())
        .filteredOn(tick -> !tick.label().isEmpty())
        .allSatisfy(
            tick ->
                assertThat(-2.016 + 1e-7 * Double.parseDouble(tick.label()))
                    .isCloseTo(tick.coordinate(), within(1e-13)));
  }
}

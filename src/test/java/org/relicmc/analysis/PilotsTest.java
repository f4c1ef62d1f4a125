package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.inference.search.Peak;

class PilotsTest {
  private static Pilots restored(Pilots pilots, List<Progress> seen) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    pilots.write(new DataOutputStream(bytes));
    Pilots restored = new Pilots(seen::add);
    restored.read(
        new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), Scheduler.FORMAT);
    return restored;
  }

  static Stream<Session> runs() {
    return Stream.of(
        Runs.file(),
        Runs.file("likelihood=direct", "data.band=[1e-3, 5e-3]"),
        Runs.file(
            "signal={model: formula, omega: '1e-11 * (2 + cos(5 * log(f) + phi))'}",
            "prior={phi: \"Uniform(0, 2 * np.pi, boundary='periodic')\"}",
            "injection={phi: 0.01}"));
  }

  /** The last run moves its seam, and so has two pilots. */
  @ParameterizedTest
  @MethodSource("runs")
  void aSearchIsWatchedAndAResumedRunDoesNotRepeatIt(Session run) throws IOException {
    List<Progress> seen = new ArrayList<>();
    Pilots pilots = new Pilots(seen::add);
    ObservedExperiment first = new ObservedExperiment(run.experiment(), run.observations(), pilots);
    assertThat(seen)
        .hasSizeGreaterThan(10)
        .isSortedAccordingTo(Comparator.comparingLong(Progress::done));
    seen.clear();
    ObservedExperiment second =
        new ObservedExperiment(run.experiment(), run.observations(), restored(pilots, seen));
    assertThat(seen).isEmpty();
    List<double[]> population = List.of(first.pilot().population());
    assertThat(second.pilot().target().density().atEach(population))
        .isEqualTo(first.pilot().target().density().atEach(population));
    assertThat(second.space().bounds().lower()).isEqualTo(first.space().bounds().lower());
    assertThat(second.pilot().best()).isEqualTo(first.pilot().best());
    assertThat(second.pilot().counts().calls()).isEqualTo(first.pilot().counts().calls());
    assertThat(Peak.logMass(second.pilot().found().peaks()))
        .isEqualTo(Peak.logMass(first.pilot().found().peaks()));
  }
}

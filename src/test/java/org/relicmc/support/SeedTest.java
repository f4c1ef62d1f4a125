package org.relicmc.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SeedTest {

  @Test
  void aStreamDependsOnItsWholePathAndNothingElse() {
    Supplier<List<Long>> firsts =
        () ->
            Stream.of(
                    new Seed(1),
                    new Seed(2),
                    new Seed(1).child(0),
                    new Seed(1).child(1),
                    new Seed(2).child(0),
                    new Seed(1).child("data"),
                    new Seed(1).child(0).child(1),
                    new Seed(1).child(1).child(0))
                .map(seed -> seed.stream().nextLong())
                .toList();
    assertThat(firsts.get()).doesNotHaveDuplicates().isEqualTo(firsts.get());
  }
}

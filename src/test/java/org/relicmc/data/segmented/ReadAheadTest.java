package org.relicmc.data.segmented;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.relicmc.support.Seed;

class ReadAheadTest {
  @Test
  void itGivesTheNumbersOfItsSource() {
    UniformRandomProvider source = new Seed(3).stream();
    ReadAhead ahead = new ReadAhead(new Seed(3).stream());
    for (int i = 0; i < 5000; i++) {
      assertThat(ahead.nextLong()).isEqualTo(source.nextLong());
      assertThat(ahead.nextDouble()).isEqualTo(source.nextDouble());
      assertThat(ReadAhead.uniformOf(ahead.nextLong())).isEqualTo(source.nextDouble());
    }
  }

  @Test
  void aNormalIsTheLibrarysToTheLastBitUnlessItsLayerNeedsMore() {
    int quick = 0;
    for (int seed = 0; seed < 20_000; seed++) {
      double found = ReadAhead.normalOf(new Seed(seed).stream().nextLong());
      if (!Double.isNaN(found)) {
        assertThat(found)
            .isEqualTo(ZigguratSampler.NormalizedGaussian.of(new Seed(seed).stream()).sample());
        quick++;
      }
    }
    assertThat(quick).isGreaterThan(19_000);
  }
}

package org.relicmc.support;

import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** A tree of random streams. A stream depends only on the root seed and its path from the root. */
public record Seed(long value) {
  public Seed child(long index) {
    return new Seed(new SplitMix64(new SplitMix64(value).nextLong() + index).nextLong());
  }

  public Seed child(String purpose) {
    return child((long) purpose.hashCode() << 32);
  }

  public RestorableUniformRandomProvider stream() {
    SplitMix64 mix = new SplitMix64(value);
    return new XoShiRo256PlusPlus(mix.nextLong(), mix.nextLong(), mix.nextLong(), mix.nextLong());
  }
}

package org.relicmc.numerics;

/** A density over directions, which integrates to 1. */
@FunctionalInterface
public interface SphereDensity {
  /** The rule for means under it, which is exact for spherical harmonics up to a degree. */
  SphereRule rule(int degree);
}

package org.relicmc.input;

import java.util.List;
import org.relicmc.numerics.Curve;

/**
 * Curves at every point of a rectangular grid of parameters.
 *
 * @param axes the values of each parameter, ascending
 * @param curves with the last parameter varying fastest
 */
public record CurveFamily(List<double[]> axes, List<Curve> curves) {}

package org.relicmc.input;

import java.util.List;
import org.relicmc.inference.density.Weights;
import org.relicmc.numerics.Bounds;

/**
 * Some quantities of anyone's chain, which a key names.
 *
 * @param columns the samples of each quantity
 * @param declared the hard bounds that its files state; infinite where they state none
 * @param effectiveSize the least of the quantities' effective sample sizes
 * @param faults why it may not stand for its posterior
 */
public record Chain(
    String name,
    List<double[]> columns,
    Weights weights,
    Bounds declared,
    double effectiveSize,
    List<String> faults) {}

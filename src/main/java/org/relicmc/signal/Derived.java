package org.relicmc.signal;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * A function of the parameters that is reported beside them.
 *
 * @param logarithmic whether it is positive and is best drawn on a logarithmic axis
 * @param inBand whether it is one of the combinations that the data measure directly
 * @param function makes an evaluator for one thread
 */
public record Derived(
    String name,
    String label,
    boolean logarithmic,
    boolean inBand,
    Supplier<ToDoubleFunction<double[]>> function) {}

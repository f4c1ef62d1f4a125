package org.relicmc.signal;

import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * A function of the parameters that is reported beside them.
 *
 * @param logarithmic whether it is positive and is best drawn on a logarithmic axis
 * @param bandHz the frequency to which it refers, if it is one of the combinations that the data
 *     measure directly
 * @param function makes an evaluator for one thread
 */
public record Derived(
    String name,
    String label,
    boolean logarithmic,
    OptionalDouble bandHz,
    Supplier<ToDoubleFunction<double[]>> function) {}

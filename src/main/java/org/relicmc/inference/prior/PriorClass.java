package org.relicmc.inference.prior;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.relicmc.support.Numbers;

/** A class of prior under its bilby name, with its numeric arguments in positional order. */
public record PriorClass(String name, List<String> arguments, Function<double[], Prior> factory) {
  private static final List<String> BOUNDS = List.of("minimum", "maximum");
  private static final List<String> MOMENTS = List.of("mu", "sigma");
  private static final List<String> TRUNCATED = List.of("mu", "sigma", "minimum", "maximum");

  /** A call of a class with some numbers, as Python reads it. */
  public static String spelling(String name, double... arguments) {
    return name + joined(arguments, "(", ")");
  }

  /** A list of numbers, as Python reads it. */
  public static String list(double... numbers) {
    return joined(numbers, "[", "]");
  }

  private static String joined(double[] numbers, String opening, String closing) {
    return Arrays.stream(numbers)
        .mapToObj(v -> Numbers.exact(v).replace("inf", "np.inf"))
        .collect(Collectors.joining(", ", opening, closing));
  }

  /** The register of priors. */
  public static final List<PriorClass> ALL =
      List.of(
          new PriorClass("Uniform", BOUNDS, a -> new Uniform(a[0], a[1])),
          new PriorClass("LogUniform", BOUNDS, a -> new PowerLawPrior(-1, a[0], a[1])),
          new PriorClass(
              "PowerLaw",
              List.of("alpha", "minimum", "maximum"),
              a -> new PowerLawPrior(a[0], a[1], a[2])),
          new PriorClass("Gaussian", MOMENTS, a -> new Gaussian(a[0], a[1])),
          new PriorClass("Normal", MOMENTS, a -> new Gaussian(a[0], a[1])),
          new PriorClass("TruncatedGaussian", TRUNCATED, a -> new Gaussian(a[0], a[1], a[2], a[3])),
          new PriorClass("TruncatedNormal", TRUNCATED, a -> new Gaussian(a[0], a[1], a[2], a[3])));
}

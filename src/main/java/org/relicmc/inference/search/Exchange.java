package org.relicmc.inference.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * Some pairs of parameters that trade values at once, as the heights and the positions of two lines
 * do. Applying it twice restores a point.
 */
public record Exchange(List<Pair> pairs) {
  /** The fraction of their ranges that two parameters must have in common to be of one kind. */
  private static final double SAME_KIND = 0.1;

  /** That fraction where one parameter is the logarithm of the other. */
  private static final double SAME_IN_LOGARITHM = 0.5;

  /** That fraction where the two are in different units. */
  private static final double SAME_IN_UNITS = 0.95;

  /** Two free parameters by index, with the maps from the value of each to that of the other. */
  record Pair(int first, int second, DoubleUnaryOperator forth, DoubleUnaryOperator back) {
    boolean meets(Pair other) {
      return first == other.first
          || first == other.second
          || second == other.first
          || second == other.second;
    }
  }

  /** The coordinates after the exchange. A value that its new prior excludes is brought inside. */
  public double[] apply(double[] point, ParameterSpace space) {
    double[] image = point.clone();
    for (Pair pair : pairs) {
      FreeParameter first = space.free().get(pair.first);
      FreeParameter second = space.free().get(pair.second);
      image[pair.second] = inside(second, pair.forth.applyAsDouble(first.value(point[pair.first])));
      image[pair.first] = inside(first, pair.back.applyAsDouble(second.value(point[pair.second])));
    }
    return image;
  }

  private static double inside(FreeParameter parameter, double value) {
    return parameter.coordinate(
        allows(parameter, value)
            ? value
            : value > high(parameter) ? high(parameter) : low(parameter));
  }

  /** The pairs whose priors, or whose values at a point, suggest that they are of one kind. */
  static List<Pair> pairs(ParameterSpace space, double[] point) {
    List<Pair> pairs = new ArrayList<>();
    for (int a = 0; a < point.length; a++) {
      for (int b = 0; b < point.length; b++) {
        FreeParameter first = space.free().get(a);
        FreeParameter second = space.free().get(b);
        double unit = high(second) / high(first);
        // One range may be far wider than the other.
        boolean bothFit =
            (low(first) > 0) == (low(second) > 0)
                && allows(first, second.value(point[b]))
                && allows(second, first.value(point[a]));
        if (a < b && (bothFit || overlap(first, second, x -> x) > SAME_KIND)) {
          pairs.add(new Pair(a, b, x -> x, x -> x));
        }
        if (a < b
            && Math.abs(Math.log10(unit)) > 0.7
            && overlap(first, second, x -> x * unit) > SAME_IN_UNITS) {
          pairs.add(new Pair(a, b, x -> x * unit, x -> x / unit));
        }
        if (a != b && overlap(first, second, x -> Math.pow(10, x)) > SAME_IN_LOGARITHM) {
          pairs.add(new Pair(a, b, x -> Math.pow(10, x), Math::log10));
        }
        if (a != b && overlap(first, second, Math::exp) > SAME_IN_LOGARITHM) {
          pairs.add(new Pair(a, b, Math::exp, Math::log));
        }
      }
    }
    return pairs;
  }

  /** The length that one mapped range has in common with another, over that of their union. */
  private static double overlap(FreeParameter from, FreeParameter to, DoubleUnaryOperator map) {
    double low = map.applyAsDouble(low(from));
    double high = map.applyAsDouble(high(from));
    DoubleUnaryOperator axis = to.prior().logarithmic() && low > 0 ? Math::log : x -> x;
    return (axis.applyAsDouble(Math.min(high, high(to)))
            - axis.applyAsDouble(Math.max(low, low(to))))
        / (axis.applyAsDouble(Math.max(high, high(to)))
            - axis.applyAsDouble(Math.min(low, low(to))));
  }

  private static boolean allows(FreeParameter parameter, double value) {
    return value > parameter.prior().minimum() && value < parameter.prior().maximum();
  }

  private static double low(FreeParameter parameter) {
    return parameter.prior().quantile(0.001);
  }

  private static double high(FreeParameter parameter) {
    return parameter.prior().quantile(0.999);
  }
}

package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.formula.Expression;
import org.relicmc.inference.prior.MultivariateGaussian;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * bilby's joint prior: a line that defines a {@code MultivariateGaussianDist}, and a {@code
 * MultivariateGaussian} that names it for each of its parameters.
 */
final class JointPriors {
  static final List<String> DISTRIBUTIONS =
      List.of("MultivariateGaussianDist", "MultivariateNormalDist");
  static final List<String> MEMBERS = List.of("MultivariateGaussian", "MultivariateNormal");
  private static final List<String> ARGUMENTS =
      List.of("names", "nmodes", "mus", "sigmas", "corrcoefs", "covs", "weights", "bounds");

  /**
   * How far, as a correlation, a covariance may be from the σ and correlations that are printed
   * beside it.
   */
  private static final double ROUNDING = 0.01;

  private JointPriors() {}

  static PriorEntry member(Expression.Call call) {
    Map<String, Expression.Value> given = PriorEntry.arguments(call, List.of("dist"));
    if (!(PriorEntry.required(call, given, "dist") instanceof Expression.Name distribution)) {
      throw new IllegalArgumentException(
          "put its MultivariateGaussianDist on a line of its own, and give that line's name as"
              + " 'dist'");
    }
    return new PriorEntry.Member(
        distribution.text(), PriorEntry.text(given, "name"), PriorEntry.text(given, "latex_label"));
  }

  static PriorEntry parse(Expression.Call call) {
    Map<String, Expression.Value> given = PriorEntry.arguments(call, ARGUMENTS);
    given.values().removeIf(Expression.None.class::isInstance);
    List<String> names =
        Expression.items(PriorEntry.required(call, given, "names")).stream()
            .map(name -> name instanceof Expression.Text text ? text.value() : "")
            .toList();
    if (names.isEmpty()
        || !names.stream().allMatch(name -> name.matches("\\w+"))
        || Set.copyOf(names).size() < names.size()) {
      throw new IllegalArgumentException("'names' must list different parameters, each in quotes");
    }
    List<Expression.Value> means = byMode(PriorEntry.required(call, given, "mus"), 1);
    if (given.containsKey("nmodes")
        && Expression.real(PriorEntry.required(call, given, "nmodes")) != means.size()) {
      throw new IllegalArgumentException("'nmodes' differs from the " + means.size() + " in 'mus'");
    }
    List<MultivariateGaussian.Mode> modes = new ArrayList<>();
    for (int k = 0; k < means.size(); k++) {
      int mode = k;
      BiFunction<String, Integer, Optional<Expression.Value>> ofMode =
          (name, depth) ->
              Optional.ofNullable(given.get(name))
                  .map(all -> sized(name, byMode(all, depth), means.size(), "mode").get(mode));
      double[] mean = numbers("mus", means.get(k), names.size());
      double[][] covariance =
          covariance(
              ofMode.apply("covs", 2).map(rows -> matrix("covs", rows, mean.length)),
              ofMode.apply("sigmas", 1).map(row -> numbers("sigmas", row, mean.length)),
              ofMode.apply("corrcoefs", 2).map(rows -> matrix("corrcoefs", rows, mean.length)));
      modes.add(
          new MultivariateGaussian.Mode(
              ofMode.apply("weights", 0).map(Expression::real).orElse(1.0), mean, covariance));
    }
    Bounds bounds = bounds(given.get("bounds"), names);
    return new PriorEntry.Joint(
        new MultivariateGaussian(names, modes, bounds), spelling(names, modes, bounds));
  }

  /**
   * An argument that is nested so deep for one mode, as a list over the modes. One mode needs no
   * list around it.
   */
  private static List<Expression.Value> byMode(Expression.Value value, int depth) {
    Expression.Value inner = value;
    for (int level = 0;
        level < depth && inner instanceof Expression.Items items && !items.values().isEmpty();
        level++) {
      inner = items.values().get(0);
    }
    return inner instanceof Expression.Items ? Expression.items(value) : List.of(value);
  }

  private static List<Expression.Value> sized(
      String name, List<Expression.Value> items, int count, String each) {
    if (items.size() != count) {
      throw new IllegalArgumentException(
          "'%s' needs an entry for each %s, so %s and not %s"
              .formatted(name, each, count, items.size()));
    }
    return items;
  }

  private static double[] numbers(String name, Expression.Value row, int count) {
    return sized(name, Expression.items(row), count, "name").stream()
        .mapToDouble(Expression::real)
        .toArray();
  }

  private static double[][] matrix(String name, Expression.Value rows, int count) {
    return sized(name, Expression.items(rows), count, "name").stream()
        .map(row -> numbers(name, row, count))
        .toArray(double[][]::new);
  }

  /** bilby writes both forms, and reads 'covs'. If they differ, one of them was edited. */
  private static double[][] covariance(
      Optional<double[][]> stated, Optional<double[]> sigmas, Optional<double[][]> correlations) {
    if (sigmas.isEmpty()) {
      return stated.orElseThrow(
          () -> new IllegalArgumentException("it needs 'covs', or 'sigmas' with any 'corrcoefs'"));
    }
    double[] sigma = sigmas.get();
    double[][] correlation =
        correlations
            .or(() -> stated.map(Matrices::correlation))
            .orElse(Matrices.of(sigma.length, (a, b) -> a == b ? 1 : 0));
    double[][] covariance = Matrices.scaled(correlation, sigma);
    for (int a = 0; a < sigma.length; a++) {
      if (!(sigma[a] > 0 && Math.abs(correlation[a][a] - 1) < 1e-6)) {
        throw new IllegalArgumentException(
            "'sigmas' must be above 0, and the diagonal of 'corrcoefs' 1");
      }
      for (int b = 0; b < sigma.length && stated.isPresent(); b++) {
        if (Math.abs(stated.get()[a][b] - covariance[a][b]) > ROUNDING * sigma[a] * sigma[b]) {
          throw new IllegalArgumentException(
              "'covs' is not what 'sigmas' and 'corrcoefs' give; keep only the form that is meant");
        }
      }
    }
    return stated.orElse(covariance);
  }

  private static Bounds bounds(Expression.@Nullable Value given, List<String> names) {
    Bounds bounds =
        new Bounds(
            Vectors.filled(names.size(), Double.NEGATIVE_INFINITY),
            Vectors.filled(names.size(), Double.POSITIVE_INFINITY));
    Map<String, Expression.Value> pairs = new LinkedHashMap<>();
    if (given instanceof Expression.Entries entries) {
      pairs.putAll(entries.values());
    } else if (given != null) {
      List<Expression.Value> listed =
          sized("bounds", Expression.items(given), names.size(), "name");
      IntStream.range(0, names.size()).forEach(a -> pairs.put(names.get(a), listed.get(a)));
    }
    pairs.forEach(
        (name, pair) -> {
          double[] ends = Expression.reals(pair);
          if (ends.length != 2 || !names.contains(name)) {
            throw new IllegalArgumentException(
                "'bounds' takes (lower, upper) for each of its 'names', unlike that of " + name);
          }
          bounds.lower()[names.indexOf(name)] = ends[0];
          bounds.upper()[names.indexOf(name)] = ends[1];
        });
    return bounds;
  }

  private static String spelling(
      List<String> names, List<MultivariateGaussian.Mode> modes, Bounds bounds) {
    return "%s(names=%s, nmodes=%s, mus=%s, covs=%s, weights=%s, bounds=%s)"
        .formatted(
            DISTRIBUTIONS.get(0),
            names.stream().map(name -> "'" + name + "'").toList(),
            modes.size(),
            modes.stream().map(mode -> PriorClass.list(mode.mean())).toList(),
            modes.stream()
                .map(mode -> Arrays.stream(mode.covariance()).map(PriorClass::list).toList())
                .toList(),
            PriorClass.list(
                modes.stream().mapToDouble(MultivariateGaussian.Mode::weight).toArray()),
            IntStream.range(0, names.size())
                .mapToObj(a -> PriorClass.spelling("", bounds.lower()[a], bounds.upper()[a]))
                .toList());
  }
}

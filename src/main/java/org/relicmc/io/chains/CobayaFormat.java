package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.text.Json;
import org.relicmc.io.yaml.YamlReader;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.NumberText;

/** Cobaya's chains, root.N.txt or N.txt in a folder, with the settings in their .updated.yaml. */
final class CobayaFormat implements ChainFormat {
  /**
   * The distributions of scipy.stats that lie between 0 and 1 before they are shifted and scaled.
   */
  private static final Set<String> UNIT =
      Set.of("uniform beta triang trapezoid powerlaw arcsine bradford johnsonsb".split(" "));

  /** The distributions of scipy.stats that start at 0 before they are shifted. */
  private static final Set<String> POSITIVE =
      Set.of(
          "halfnorm halfcauchy halflogistic halfgennorm foldnorm foldcauchy expon gamma gengamma invgamma erlang chi chi2 lognorm rayleigh maxwell rice weibull_min invweibull invgauss wald levy lomax fisk betaprime nakagami f truncexpon"
              .split(" "));

  @Override
  public boolean recognises(Source source) {
    List<String> header = source.head().header();
    return header.indexOf("minuslogpost") == 1
        && (settings(source).isPresent()
            || (header.contains("minuslogprior") && source.side(".paramnames").isEmpty()));
  }

  private static Optional<Path> settings(Source source) {
    return Stream.of(".updated.yaml", ".full.yaml", ".input.yaml")
        .map(source::side)
        .flatMap(Optional::stream)
        .findFirst();
  }

  @Override
  public RawTable read(Source source) {
    List<String> header = source.head().header();
    // All that follows the first two columns is a quantity, whatever the user called it.
    RawTable table =
        TextChains.read(
            source,
            "Cobaya",
            header,
            c ->
                c == 0
                    ? Role.WEIGHT
                    : c == 1
                        ? Role.MINUS_LOG_POSTERIOR
                        : Role.of(header.get(c)) == Role.DERIVED ? Role.DERIVED : Role.PARAMETER);
    Optional<Path> file = settings(source);
    file.ifPresent(source.findings().sideFiles()::add);
    Object settings = file.map(YamlReader::tree).orElse("");
    if (!(settings instanceof Map)) {
      source.warn(
          "no .updated.yaml describes "
              + source.root()
              + ", so no bounds are known, and derived parameters count as sampled");
      GetDistFormat.readRanges(source, table);
      table.cool(temperatureOf(table), source.findings());
      return table;
    }

    List<String> sampled = new ArrayList<>();
    for (Object parameters :
        List.of(Json.at(settings, "params"), Json.at(settings, "post", "add", "params"))) {
      for (Column column : table.quantities()) {
        Object entry = Json.at(parameters, column.name());
        if (entry instanceof Map) {
          table.describe(column.name(), traits -> described(traits, entry));
        }
        if (!Json.at(entry, "prior").equals("")) {
          sampled.add(column.name());
        }
      }
    }
    table.sampledOnly(sampled);
    if (Json.at(settings, "sampler") instanceof Map<?, ?> samplers && !samplers.isEmpty()) {
      String sampler = samplers.keySet().iterator().next().toString();
      boolean nested =
          sampler.toLowerCase(Locale.ROOT).contains("polychord")
              || Json.text(samplers, sampler, "sampler_type").equals("nested");
      table.origin =
          nested ? Origin.DRAWS : sampler.equals("mcmc") ? Origin.MARKOV_CHAIN : Origin.UNKNOWN;
      // Post-processing has cooled the chain already.
      String temperature =
          Json.at(settings, "post") instanceof Map
              ? ""
              : Json.text(samplers, sampler, "temperature");
      table.cool(temperature.isEmpty() ? 1 : number(temperature, Double.NaN), source.findings());
    }
    return table;
  }

  /** Only minuslogpost is divided by the temperature, so its ratio to its two parts gives that. */
  private static double temperatureOf(RawTable table) {
    double[] cost = table.first(Role.MINUS_LOG_POSTERIOR).orElseThrow();
    double[] prior = table.named("minuslogprior").orElse(cost);
    double[] chi2 = table.named("chi2").orElse(new double[cost.length]);
    double[] cold = Vectors.of(cost.length, i -> prior[i] + chi2[i] / 2);
    double ratio = ArrayMath.dot(cold, cost) / ArrayMath.dot(cost, cost);
    double scatter = Vectors.variance(Vectors.of(cost.length, i -> cold[i] - ratio * cost[i]));
    return ratio > 1.001 && scatter < 1e-4 * Vectors.variance(cold) ? ratio : 1;
  }

  private static double number(Object value, double fallback) {
    return NumberText.parse(value.toString()).orElse(fallback);
  }

  private static Traits described(Traits traits, Object entry) {
    Object prior = Json.at(entry, "prior");
    String distribution = Json.text(prior, "dist");
    boolean logarithmic = Set.of("loguniform", "reciprocal").contains(distribution);
    Traits known =
        traits
            .labelled(Json.text(entry, "latex"))
            .within(
                number(Json.at(entry, "min"), Double.NaN),
                number(Json.at(entry, "max"), Double.NaN))
            .shaped(
                logarithmic && number(Json.at(prior, "loc"), 0) == 0,
                Stream.of(entry, prior)
                    .anyMatch(map -> Json.text(map, "periodic").equalsIgnoreCase("true")));
    if (prior instanceof List<?> ends && ends.size() == 2) {
      return known.within(number(ends.get(0), Double.NaN), number(ends.get(1), Double.NaN));
    }
    return prior instanceof Map
        ? supported(known, prior, distribution.isEmpty() ? "uniform" : distribution)
        : known;
  }

  /** min and max stand for loc and loc + scale, except that they are the ends of a truncnorm. */
  private static Traits supported(Traits traits, Object prior, String distribution) {
    double min = number(Json.at(prior, "min"), Double.NaN);
    double max = number(Json.at(prior, "max"), Double.NaN);
    boolean ends = !Double.isNaN(min) || !Double.isNaN(max);
    if (ends && Set.of("uniform", "truncnorm", "loguniform").contains(distribution)) {
      return traits.within(min, max);
    }
    double loc = ends ? min : number(Json.at(prior, "loc"), 0);
    double scale = ends ? max - min : number(Json.at(prior, "scale"), 1);
    boolean cut = Set.of("truncnorm", "loguniform", "reciprocal").contains(distribution);
    double low =
        cut
            ? number(Json.at(prior, "a"), Double.NaN)
            : distribution.equals("pareto")
                ? 1
                : UNIT.contains(distribution) || POSITIVE.contains(distribution) ? 0 : Double.NaN;
    double high =
        cut || distribution.equals("truncexpon")
            ? number(Json.at(prior, "b"), Double.NaN)
            : UNIT.contains(distribution) ? 1 : Double.NaN;
    return traits.within(loc + scale * low, loc + scale * high);
  }
}

package org.relicmc.io.runfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/** Reads the sampler's settings. */
final class SamplerReader {
  private SamplerReader() {}

  /**
   * Reads them.
   *
   * @param campaign whether the lighter defaults of a campaign apply
   */
  static SamplerSettings read(Section section, int dimension, boolean campaign) {
    long ess =
        section.whole(
            "ess", 10, Limits.ESS, campaign ? Campaign.DEFAULT_ESS : SamplerSettings.DEFAULT_ESS);
    SamplerSettings usual = SamplerSettings.defaults(dimension, ess);
    int walkers =
        (int)
            section.whole(
                "walkers",
                1,
                Limits.WALKERS,
                campaign && dimension <= Campaign.FEW_PARAMETERS
                    ? Campaign.FEW_WALKERS
                    : usual.walkers());
    if (walkers < SamplerSettings.fewestWalkers(dimension)) {
      throw section.error(
          "walkers",
          "too few walkers: %s free parameter(s) need at least %s"
              .formatted(dimension, SamplerSettings.fewestWalkers(dimension)));
    }
    int fewest = Math.max(walkers, 16 * dimension);
    int population = Math.max(fewest, campaign ? Campaign.DEFAULT_POPULATION : usual.population());
    return new SamplerSettings(
        ess,
        walkers,
        (int)
            section.whole(
                "ensembles", SamplerSettings.FEWEST_ENSEMBLES, Limits.ENSEMBLES, usual.ensembles()),
        (int) section.whole("population", fewest, Limits.POPULATION, population),
        section.whole("max_steps", 10, 1_000_000_000_000L, usual.maxSteps()),
        moves(section));
  }

  /** A name, a list of names with equal weights, or a map of names to weights. */
  private static List<WeightedMove> moves(Section sampler) {
    List<String> names = WeightedMove.ALL.stream().map(WeightedMove::name).toList();
    List<WeightedMove> moves = WeightedMove.ALL;
    if (sampler.isMap("moves")) {
      Section weights = sampler.optionalSection("moves");
      moves =
          names.stream()
              .map(
                  name ->
                      WeightedMove.named(name, weights.optionalPositive(name, Unit.NONE).orElse(0)))
              .filter(move -> move.weight() > 0)
              .toList();
      weights.finish();
    } else if (sampler.has("moves")) {
      moves =
          names.stream()
              .filter(sampler.choices("moves", names, List.of())::contains)
              .map(name -> WeightedMove.named(name, 1))
              .toList();
    }
    if (moves.isEmpty()) {
      throw sampler.error("moves", "name at least one of " + String.join(", ", names));
    }
    Map<String, Object> resolved = sampler.keep("moves", new LinkedHashMap<>());
    moves.forEach(move -> resolved.put(move.name(), move.weight()));
    return moves;
  }
}

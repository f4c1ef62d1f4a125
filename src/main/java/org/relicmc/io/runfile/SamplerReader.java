package org.relicmc.io.runfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/** Reads the sampler's settings. */
final class SamplerReader {
  private SamplerReader() {}

  /** The settings for so many free parameters; a campaign has lighter defaults. */
  static SamplerSettings read(Section section, int dimension, boolean campaign) {
    long usualEss = campaign ? Campaign.DEFAULT_ESS : SamplerSettings.DEFAULT_ESS;
    long ess = section.whole("ess", 10, Limits.ESS, usualEss);
    SamplerSettings usual = SamplerSettings.defaults(dimension, ess);
    boolean few = campaign && dimension <= Campaign.FEW_PARAMETERS;
    int usualWalkers = few ? Campaign.FEW_WALKERS : usual.walkers();
    int walkers = (int) section.whole("walkers", 1, Limits.WALKERS, usualWalkers);
    int needed = SamplerSettings.fewestWalkers(dimension);
    String rule = dimension + " free parameter(s) need at least " + needed;
    section.require(walkers >= needed, "walkers", "too few walkers: " + rule);
    long ensembles =
        section.whole(
            "ensembles", SamplerSettings.FEWEST_ENSEMBLES, Limits.ENSEMBLES, usual.ensembles());
    int fewest = Math.max(walkers, 16 * dimension);
    int usualPopulation =
        Math.max(fewest, campaign ? Campaign.DEFAULT_POPULATION : usual.population());
    int population = (int) section.whole("population", fewest, Limits.POPULATION, usualPopulation);
    long maxSteps = section.whole("max_steps", 10, 1_000_000_000_000L, usual.maxSteps());
    return new SamplerSettings(ess, walkers, (int) ensembles, population, maxSteps, moves(section));
  }

  /** A name, a list of names with equal weights, or a map of names to weights. */
  private static List<WeightedMove> moves(Section sampler) {
    List<String> names = WeightedMove.ALL.stream().map(WeightedMove::name).toList();
    List<WeightedMove> moves = WeightedMove.ALL;
    if (sampler.isMap("moves")) {
      Section weights = sampler.optionalSection("moves");
      Stream<String> given = names.stream().filter(weights::has);
      moves = given.map(n -> WeightedMove.named(n, weights.positive(n, Unit.NONE))).toList();
      weights.finish();
    } else if (sampler.has("moves")) {
      List<String> chosen = sampler.choices("moves", names, List.of());
      moves = names.stream().filter(chosen::contains).map(n -> WeightedMove.named(n, 1)).toList();
    }
    sampler.require(!moves.isEmpty(), "moves", "name at least one of " + String.join(", ", names));
    Map<String, Object> resolved = sampler.keep("moves", new LinkedHashMap<>());
    moves.forEach(move -> resolved.put(move.name(), move.weight()));
    return moves;
  }
}

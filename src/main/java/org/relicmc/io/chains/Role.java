package org.relicmc.io.chains;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column of a chain is, with the names by which samplers mark it. */
public enum Role {
  PARAMETER("parameters", ""),
  DERIVED("derived", ""),
  WEIGHT(
      "weight",
      "(sample|importance|posterior|norm|normali[sz]ed)?(weights?|wts?|wgts?)|mult|multiplicity"),
  LOG_WEIGHT("ln weight", "(log|ln)(importance|sample)?(weights?|wts?|wgts?|w)"),
  LOG_POSTERIOR("ln posterior", "lp|post(erior)?|(log|ln)(prob(ability|s)?|density|post(erior)?)"),
  MINUS_LOG_POSTERIOR("−ln posterior", "(minus|neg)(log|ln)(p|prob|post(erior)?)"),
  LOG_LIKELIHOOD("ln likelihood", "like(lihood)?|(log|ln)(l|lkl|lik|like|likelihood)"),
  MINUS_LOG_LIKELIHOOD("−ln likelihood", "nll|(minus|neg)2?(log|ln)(l|lkl|lik|like|likelihood)"),
  CHAIN("chain", "chain(s|id|index|number)?"),
  WALKER("walker", "walker(s|id|index|number)?"),
  STEP("step", "iter|iterations?|draws?|steps?|sample"),
  ROW("row number", "|index|row|unnamed\\d+"),
  MODEL("model index", ""),
  DIVERGENT("divergence", "divergent|diverging"),
  UNUSED(
      "not used",
      "prior|(log|ln)prior|loglbirth|nlive|logvol|logzerr|ncall|accept(ance|ed)?(rate|fraction|stat)?|stepsize|treedepth|nleapfrog");

  private final String words;
  private final Pattern names;

  Role(String words, String names) {
    this.words = words;
    this.names = Pattern.compile(names.isEmpty() ? "(?!)" : names);
  }

  public String words() {
    return words;
  }

  /** Whether the column is summarised. */
  public boolean isQuantity() {
    return this == PARAMETER || this == DERIVED;
  }

  /** The role that a name gives, in any case and with any punctuation. */
  public static Role of(String name) {
    String plain =
        name.toLowerCase(Locale.ROOT)
            .replaceFirst("^[-−]", "minus")
            .replaceAll("[\\s_.:()$\\\\-]", "");
    Role role =
        Stream.of(values())
            .filter(one -> one.names.matcher(plain).matches())
            .findFirst()
            .orElse(PARAMETER);
    if (name.endsWith("__")) {
      // Stan keeps such names for its sampler.
      return role == PARAMETER ? UNUSED : role;
    }
    return name.endsWith("*") || name.matches("(minuslogprior|chi2)(__.*)?") ? DERIVED : role;
  }
}

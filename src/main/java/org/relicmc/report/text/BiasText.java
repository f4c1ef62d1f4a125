package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/**
 * What a wrong model does to the parameters, as a table and in sentences. A right model has
 * neither.
 */
public final class BiasText {
  /** The most parameters that a sentence names. */
  private static final int MOST_NAMED = 5;

  /** A shift below this fraction of the true value is printed as none. */
  private static final double ROUNDING = 1e-9;

  private BiasText() {}

  public static Optional<TextTable> table(Bias bias) {
    if (!bias.ofWrongModel() || bias.shifts().isEmpty()) {
      return Optional.empty();
    }
    TextTable table = new TextTable("bias", "truth", "maximum", "maximum − truth", "in σ");
    for (Bias.Shift one : bias.shifts()) {
      boolean exact = Math.abs(one.maximum() - one.truth()) <= ROUNDING * Math.abs(one.truth());
      double difference = exact ? 0 : one.maximum() - one.truth();
      String maximum =
          exact
              ? Numbers.brief(one.truth())
              : Double.isNaN(difference)
                  ? "-"
                  : Numbers.measured(one.maximum(), Math.abs(difference));
      table.add(
          one.variable().name(),
          Numbers.brief(one.truth()),
          maximum + (one.atBound() ? ", at its bound" : ""),
          Double.isNaN(difference) ? "-" : Numbers.significant(difference, 3),
          Double.isFinite(one.sigmas())
              ? sigmas(one) + (one.variable().logarithmic() ? ", of its logarithm" : "")
              : "-");
    }
    return Optional.of(table);
  }

  private static String sigmas(Bias.Shift one) {
    return (one.sigmas() >= 0.005 ? "+" : "") + Numbers.fixed(one.sigmas(), 2);
  }

  public static List<String> sentences(Bias bias) {
    if (!bias.ofWrongModel()) {
      return List.of();
    }
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "The fitted model is not the truth"
            + (bias.falseBackground()
                ? ", which holds no background: any that the fit finds is false."
                : "."));
    if (bias.shifts().isEmpty()) {
      sentences.add("None of its free parameters has a true value, so it has no bias to give.");
      return sentences;
    }
    verdict(bias).ifPresent(sentences::add);
    if (!bias.withoutTruth().isEmpty()) {
      sentences.add("The truth has no value of %s.".formatted(some(bias.withoutTruth())));
    }
    List<String> unmeasured =
        bias.shifts().stream()
            .filter(one -> !Double.isFinite(one.sigmas()))
            .map(one -> one.variable().name())
            .toList();
    if (!unmeasured.isEmpty()) {
      sentences.add(
          "The fit has no maximum with a finite error for %s, so compare its posterior with the truth."
              .formatted(some(unmeasured)));
    }
    if (!bias.noiseFree()) {
      sentences.add(
          "These data hold noise, which alone moves a maximum by about 1σ; 'source: noise-free'"
              + " gives the bias without it.");
    }
    return sentences;
  }

  private static Optional<String> verdict(Bias bias) {
    List<Bias.Shift> known =
        bias.shifts().stream()
            .filter(one -> Double.isFinite(one.sigmas()))
            .sorted(Comparator.comparingDouble(one -> -Math.abs(one.sigmas())))
            .toList();
    List<String> large =
        known.stream()
            .filter(one -> Math.abs(one.sigmas()) > 1)
            .map(one -> one.variable().name() + " by " + sigmas(one) + "σ")
            .toList();
    if (!large.isEmpty()) {
      return Optional.of(
          "The maximum misses the true "
              + some(large)
              + (bias.noiseFree() ? ", which no error of the fit includes." : "."));
    }
    return known.stream()
        .findFirst()
        .map(
            most ->
                "The largest shift of the maximum from a true value is %sσ, in %s."
                    .formatted(sigmas(most), most.variable().name()));
  }

  private static String some(List<String> items) {
    if (items.size() <= MOST_NAMED) {
      return Words.list(items);
    }
    return String.join(", ", items.subList(0, MOST_NAMED - 1))
        + " and "
        + (items.size() - MOST_NAMED + 1)
        + " more";
  }
}

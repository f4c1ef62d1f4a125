package org.relicmc.input;

import java.text.Normalizer;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a table's comments and its file's name say of its values. They are looser than a heading, so
 * a contradiction draws a warning and no error.
 */
public final class Description {
  private static final String OMEGA = "(?:omega|ω|om?(?=gw))";
  private static final String H_SQUARED = "h(?:0|100)?(?:2|sq(?:uared)?)";
  private static final String TIMES = "(?:times|x|cdot|multipliedby)?";

  /** Among letters and digits alone. A date such as March 2024 holds "h2" too. */
  private static final Pattern H2_OMEGA =
      Pattern.compile(
          "%2$s%3$s%1$s|%1$s(?:s?gwb?|sw|turb|env|coll?|tot(?:al)?|0|f)*%3$s%2$s|(?<!not)(?:multipliedby|times|factor(?:of)?|includes?)%2$s"
              .formatted(OMEGA, H_SQUARED, TIMES));

  /** What the values are not, and words that are also those of other things. */
  private static final Pattern ASIDE =
      Pattern.compile(
          "(?i)\\b(?:not|no(?=\\s(?:h\\b|h2|factor|time))|without|(?:converted|derived|computed)\\sfrom"
              + "|instead\\sof|rather\\sthan|divided\\sby(?=\\sh))\\b[^,;]*"
              + "|(?:omega|Ω)_?\\{?(?:[mbrck]|cdm|rad|gamma|lambda)\\b|omega\\s*=\\s*2\\W*pi"
              + "|characteristic(?!.?(?:strain|amplitude|noise))");

  private static final Pattern SIGNAL_AS_DENSITY =
      Pattern.compile(
          "(?i)^(?!.*(?:noise|sigma|error|detector|sensitiv)).*(?:\\b[ap]sd\\b|strain|\\bS_?\\{?h\\b)");
  private static final String TIME = "(?:y(?:ea)?rs?|months?|days?)";
  private static final Pattern INTEGRATED =
      Pattern.compile(
          "(?i)power.?law.?sensitiv"
              + "|integrated(?!\\s(?:over|across)\\s(?:the\\s)?(?:sky|direction|angle|polari))"
              + "|integration.time|"
              + TIME
              + "\\s(?:of\\s)?integration|binned.sensitiv"
              + "|(?:/|by)\\s*(?:sqrt|√)\\W*(?-i:T)|(?-i:PLI?S|\\bPI\\b(?!\\s*[*/=]))"
              + "|(?<![a-z])(?:pl(?:is?|s)c?|pisc?|pi.?(?:curve|sensitiv\\w*))(?![a-z])");
  private static final Pattern THRESHOLD =
      Pattern.compile("(?i)\\bSNR|signal.to.noise|sensitivity\\s(?:after|for|in)\\s");
  private static final Pattern DURATION =
      Pattern.compile("(?i)(?<![a-z])(?:" + TIME + "|t_?obs)\\b");

  /** A Galactic foreground and a detector's range are also quoted for a threshold and a time. */
  private static final Pattern OF_SOURCES =
      Pattern.compile("(?i)confusion|galac|foreground|binar|[MG]pc");

  private static final Pattern FREQUENCY_UNIT =
      Pattern.compile(
          "(?i:\\b(?:f|freq\\w*))(?: (?:is|are|given|in|units?|of))*:? ?[(\\[/]?([nuµμmkMG]Hz)\\b");

  private final DataFile file;
  private final List<Heading> headings;
  private final String name;

  /** The comments and then the name, each less what it says that the values are not. */
  private final List<String> texts;

  public Description(DataFile file, TableRows table) {
    this.file = file;
    this.headings = Heading.of(table);
    this.name =
        file.name()
            .replaceFirst(".*[/\\\\]", "")
            .replaceAll("[_.-]", " ")
            .replaceAll("(?i)\\bh c\\b", "hc");
    this.texts =
        Stream.concat(table.remarks().stream(), Stream.of(name))
            .map(text -> ASIDE.matcher(text).replaceAll(""))
            .toList();
  }

  /** Warns if the frequencies are said to be in a unit that their heading does not give. */
  public void checkFrequency(Heading heading) {
    if (heading.frequencyUnit().isEmpty()) {
      texts.stream()
          .flatMap(text -> FREQUENCY_UNIT.matcher(text).results())
          .findFirst()
          .ifPresent(
              unit ->
                  file.warn(
                      "its frequencies are said to be in %1$s, but are taken in Hz; head their column 'frequency [%1$s]'"
                          .formatted(unit.group(1))));
    }
  }

  /**
   * The quantity that the values are said to be, if that is not the one they are taken as. A
   * heading outweighs the rest, but for a plain "Omega", which is also written for h²Ω.
   */
  public Optional<CurveQuantity> otherThan(CurveQuantity taken, Heading heading) {
    Set<CurveQuantity> stated = heading.quantities();
    if (!stated.isEmpty() && !stated.contains(taken)) {
      return stated.stream().findFirst();
    }
    Set<CurveQuantity> spoken = EnumSet.noneOf(CurveQuantity.class);
    texts.forEach(text -> spoken.addAll(spokenOf(text, taken)));
    if (taken == CurveQuantity.OMEGA && spoken.contains(CurveQuantity.H2_OMEGA)) {
      boolean anotherColumn =
          stated.contains(taken)
              && headings.stream()
                  .anyMatch(h -> h.quantities().equals(Set.of(CurveQuantity.H2_OMEGA)));
      return anotherColumn ? Optional.empty() : Optional.of(CurveQuantity.H2_OMEGA);
    }
    if (taken.isNoise()
        && stated.isEmpty()
        && spoken.contains(CurveQuantity.CHARACTERISTIC_STRAIN)) {
      return Optional.of(CurveQuantity.CHARACTERISTIC_STRAIN);
    }
    // The size of a noise shows whether it is an amplitude or a power.
    boolean agrees =
        spoken.contains(taken)
            || (taken.isNoise() && spoken.stream().anyMatch(CurveQuantity::isNoise));
    return agrees || !stated.isEmpty() ? Optional.empty() : spoken.stream().findFirst();
  }

  private Set<CurveQuantity> spokenOf(String text, CurveQuantity taken) {
    Set<CurveQuantity> spoken = new Heading(text).quantities();
    String letters =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replaceAll("mathrm|\\b(?:rm|text)\\b|[^\\p{L}\\p{N}]", "");
    boolean omega = spoken.remove(CurveQuantity.OMEGA) || spoken.remove(CurveQuantity.H2_OMEGA);
    if (H2_OMEGA.matcher(letters).find()
        || Pattern.compile("(?i)\\b(?:om?h2|h2om?)\\b").matcher(text).find()) {
      spoken.add(CurveQuantity.H2_OMEGA);
    } else if (omega && !(text.equals(name) && taken == CurveQuantity.H2_OMEGA)) {
      spoken.add(CurveQuantity.OMEGA);
    }
    if (!taken.isNoise() && !SIGNAL_AS_DENSITY.matcher(text).find()) {
      // Neither a root in a signal's formula nor a word on the noise says what the signal is.
      spoken.removeIf(CurveQuantity::isNoise);
    }
    return spoken;
  }

  /** Whether the column with this heading is said to hold the gain of a long observation. */
  boolean isIntegrated(Heading heading) {
    Predicate<String> says =
        text -> INTEGRATED.matcher(ASIDE.matcher(text.replace('_', ' ')).replaceAll("")).find();
    if (headings.stream().map(Heading::text).anyMatch(says)) {
      return says.test(heading.text());
    }
    String all = String.join("\n", texts);

    return texts.stream().anyMatch(says)
        || (THRESHOLD.matcher(all).find()
            && DURATION.matcher(all).find()
            && !OF_SOURCES.matcher(all).find());
  }
}

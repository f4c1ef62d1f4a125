package org.relicmc.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A label in LaTeX for a name that a user chose, such as log10_f_peak or alpha2. */
public final class NameLabel {
  private static final Set<String> GREEK =
      Set.of(
          ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma"
               + " tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
               + " star")
              .split(" "));
  private static final Pattern LOGARITHM = Pattern.compile("(log10_?|ln_|log_)([A-Za-z]\\w*)");
  private static final Pattern NUMBERED = Pattern.compile("([A-Za-z]+)(\\d+)");

  private NameLabel() {}

  public static String of(String name) {
    Matcher logarithm = LOGARITHM.matcher(name);
    if (logarithm.matches()) {
      String kind = logarithm.group(1);
      return (kind.startsWith("log10") ? "\\log_{10}" : kind.startsWith("ln") ? "\\ln" : "\\log")
          + "\\,"
          + of(logarithm.group(2));
    } else if (name.matches("h2_?[oO]mega(_.*)?")) {
      return "h^2" + of("O" + name.substring(name.indexOf("mega")));
    }
    List<String> words = new ArrayList<>(List.of(name.split("_+")));
    Matcher numbered = NUMBERED.matcher(words.get(0));
    if (numbered.matches()) {
      words.set(0, numbered.group(2));
      words.add(0, numbered.group(1));
    }
    // With a subscript, omega is a density and no angular frequency.
    String head = words.get(0).equals("omega") && words.size() > 1 ? "Omega" : words.get(0);
    if (head.equalsIgnoreCase("gmu") && words.size() == 1) {
      return "G\\mu";
    } else if (head.length() > 1 && !GREEK.contains(head)) {
      return "\\mathrm{" + String.join("\\ ", name.split("_+")) + "}";
    }
    return symbol(head)
        + (words.size() == 1
            ? ""
            : words.stream()
                .skip(1)
                .map(NameLabel::symbol)
                .collect(Collectors.joining(",", "_{", "}")));
  }

  private static String symbol(String word) {
    return GREEK.contains(word)
        ? "\\" + word
        : word.matches(".|\\d+") ? word : "\\mathrm{" + word + "}";
  }
}

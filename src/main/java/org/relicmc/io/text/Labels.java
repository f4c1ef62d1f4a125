package org.relicmc.io.text;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps users' labels from being more than text. */
public final class Labels {
  /** The symbols that a label may use, with the character that stands for each. */
  public static final Map<String, String> SYMBOLS = symbols();

  /** The commands that set their argument upright. */
  public static final Set<String> UPRIGHT =
      Set.of("mathrm", "mathsf", "mathbf", "mathcal", "textrm");

  private static final Pattern TOKEN = Pattern.compile("\\\\([A-Za-z]+)|\\\\?.", Pattern.DOTALL);

  private static final Pattern PLAIN = Pattern.compile("\\\\[,;! #$%&_{}]|[^\\\\#$%&~\\p{Cc}]");

  private Labels() {}

  private static Map<String, String> symbols() {
    String table =
        "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota"
            + " ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ"
            + " chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ"
            + " Omega Ω times × cdot · pm ± odot ⊙ star ⋆ ast ∗ infty ∞ ell ℓ prime ′ circ ∘ sim ∼"
            + " wedge ∧ backslash \\ langle ⟨ rangle ⟩ ln ln log log exp exp sin sin cos cos tan"
            + " tan max max min min";
    return pairs(table);
  }

  /** A map from every other word of a text to the word after it. */
  static Map<String, String> pairs(String text) {
    List<String> words = List.of(text.split(" ", -1));
    return IntStream.range(0, words.size() / 2)
        .boxed()
        .collect(Collectors.toUnmodifiableMap(i -> words.get(2 * i), i -> words.get(2 * i + 1)));
  }

  /**
   * The label if it is well-formed mathematics of known commands, and otherwise its literal text.
   */
  public static String safe(String label) {
    Matcher token = TOKEN.matcher(label);
    int depth = 0;
    String previous = "";
    while (token.find()) {
      String command = token.group(1);
      String text = token.group();
      depth += text.equals("{") ? 1 : text.equals("}") ? -1 : 0;
      boolean known =
          command != null
              ? SYMBOLS.containsKey(command) || UPRIGHT.contains(command) || command.equals("rm")
              : PLAIN.matcher(text).matches();
      if (!known || depth < 0 || depth > 10 || (needsArgument(previous) && text.matches("[_^}]"))) {
        return Latex.upright(label);
      }
      previous = text.equals(" ") ? previous : text;
    }
    return depth == 0 && !needsArgument(previous) ? label : Latex.upright(label);
  }

  private static boolean needsArgument(String token) {
    return token.equals("_")
        || token.equals("^")
        || (token.length() > 1 && UPRIGHT.contains(token.substring(1)));
  }

  /** A safe label in ASCII, for pdfLaTeX. */
  public static String ascii(String label) {
    return Letters.inLatex(safe(label));
  }
}

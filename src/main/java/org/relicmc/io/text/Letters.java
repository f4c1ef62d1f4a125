package org.relicmc.io.text;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes characters beyond ASCII in ASCII, for pdfLaTeX and for the names of files. */
public final class Letters {
  /** The command for a symbol that labels know, or for a variant of a Greek letter. */
  private static final Map<String, String> COMMANDS = commands();

  /** Greek letters that LaTeX writes as Latin ones, and signs that ASCII has too. */
  private static final Map<String, String> LOOKALIKES =
      Labels.pairs(
          "Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X ο o − - – - — - ‐ - ’ ' ⁄ /");

  /** Letters that LaTeX has only in text. */
  private static final Map<String, String> TEXT_LETTERS =
      Labels.pairs("ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i");

  /** The command for each combining accent. One of a single letter works only in text. */
  private static final Map<String, String> ACCENTS =
      Labels.pairs(
          "\u0300 grave \u0301 acute \u0302 hat \u0303 tilde \u0304 bar \u0306 breve \u0307 dot"
              + " \u0308 ddot \u030a mathring \u030c check \u20d7 vec \u030b H \u0323 d \u0326 c"
              + " \u0327 c \u0328 c");

  /** A character with the accents that follow it. */
  private static final Pattern ACCENTED = Pattern.compile("(.)(\\p{M}*)", Pattern.DOTALL);

  private Letters() {}

  private static Map<String, String> commands() {
    Map<String, String> commands =
        new HashMap<>(
            Labels.pairs(
                "Υ Upsilon ς varsigma ϖ varpi ϱ varrho µ mu ∆ Delta ☉ odot ⊕ oplus ∂ partial ħ hbar"
                    + " ≤ leq ≥ geq ≈ approx"));
    Labels.SYMBOLS.forEach((name, symbol) -> commands.put(symbol, name));
    commands.keySet().removeIf(symbol -> symbol.charAt(0) < 0x80);
    return commands;
  }

  /**
   * LaTeX mathematics as ASCII that needs no package. A character that pdfLaTeX lacks is written as
   * its code, U+0416.
   */
  static String inLatex(String mathematics) {
    return ACCENTED
        .matcher(Normalizer.normalize(mathematics, Normalizer.Form.NFD))
        .replaceAll(found -> Matcher.quoteReplacement(accented(found.group(1), found.group(2))));
  }

  private static String accented(String letter, String accents) {
    String latex = character(letter);
    for (int code : accents.codePoints().toArray()) {
      String command = ACCENTS.getOrDefault(Character.toString(code), "");
      if (command.length() > 1 && Character.isLetterOrDigit(letter.codePointAt(0))) {
        latex = "{\\" + command + "{" + latex + "}}";
      } else if (command.length() == 1 && latex.matches("[A-Za-z]")) {
        latex = "{\\textrm{\\" + command + "{" + latex + "}}}";
      } else {
        latex += codeOf(code);
      }
    }
    return latex;
  }

  private static String character(String letter) {
    int code = letter.codePointAt(0);
    String plain = Normalizer.normalize(letter, Normalizer.Form.NFKD);
    String name = String.valueOf(Character.getName(code));
    if (code < 0x80) {
      return letter;
    } else if (COMMANDS.containsKey(letter)) {
      return "\\" + COMMANDS.get(letter) + "{}";
    } else if (TEXT_LETTERS.containsKey(letter)) {
      return "{\\textrm{\\" + TEXT_LETTERS.get(letter) + "}}";
    } else if (letter.equals("°")) {
      return "{{}^{\\circ}}";
    } else if (!plain.equals(letter) && plain.matches("[\\p{L}\\d +−=()⁄]+")) {
      String script =
          name.contains("SUBSCRIPT")
              ? "{}_"
              : name.matches("SUPERSCRIPT.*|MODIFIER.*") ? "{}^" : "";
      return "{" + script + "{" + inLatex(plain) + "}}";
    }
    return LOOKALIKES.getOrDefault(letter, codeOf(code));
  }

  private static String codeOf(int code) {
    return "{\\mathrm{U{+}%04X}}".formatted(code);
  }

  /**
   * A name with Greek letters and symbols spelled out, accents dropped, and other characters as
   * codes such as u0416.
   */
  public static String spelled(String name) {
    StringBuilder out = new StringBuilder();
    for (int code :
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .codePoints()
            .toArray()) {
      String letter = Character.toString(code);
      out.append(
          code < 0x80
              ? letter
              : Stream.of(COMMANDS, LOOKALIKES, TEXT_LETTERS)
                  .filter(table -> table.containsKey(letter))
                  .findFirst()
                  .map(table -> table.get(letter))
                  .orElse("u%04x".formatted(code)));
    }
    return out.toString();
  }
}

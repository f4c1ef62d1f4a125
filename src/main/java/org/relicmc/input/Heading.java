package org.relicmc.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a header says of one column of a curve. Empty text says nothing. */
public record Heading(String text) {
  private static final Pattern LOGARITHM =
      Pattern.compile(
          "(?i)^\\W*(log[_ ]?\\{?10\\}?|log(?=\\[10,)|(?:lg|ln|log_e|log)(?![a-eg-z]))(?:\\[10,|"
              + " of\\b)?[\\s_(\\[]*");
  private static final Pattern JOINED_LOGARITHM =
      Pattern.compile("(?i)^\\W*(log|ln|lg)(?=om|h|[ap]sd|s[nh]|nu)");
  private static final Pattern FREQUENCY =
      Pattern.compile(
          "(?i)^(?:(?:f|nu|ν)(?:_?(?:gw|0|obs))?(?:_?\\p{L}?hz)?(?![\\p{L}\\p{N}_])|freq)|\\bfrequency\\b(?!"
              + " *[-_]?domain)");
  private static final Pattern OTHER_AXIS =
      Pattern.compile("(?i)^(?:k|wave_?(?:number|length)|period|angular.*)(?![\\p{L}\\p{N}])");
  private static final Pattern HERTZ = Pattern.compile("(?<![A-Za-zµμ])\\p{L}?[Hh][Zz]\\b");
  private static final Pattern BRACKETED = Pattern.compile("[\\[(]([^\\[\\]()]+)[\\])]\\s*$");
  private static final Pattern FACTOR =
      Pattern.compile("(?i)(?<![\\p{L}_\\d])(?:[\\d.]+e[-−+]?\\d|10\\s*(?:\\^|\\*\\*))|%");

  private static final Pattern SPREAD =
      Pattern.compile(
          "(?i)(?<![a-z])(?:err(?:or)?s?|std?_?(?:dev|err)|std|sd|unc(?:ert\\w*)?)(?![a-z])"
              + "|sigma|σ|standard.dev|(?:omega|^[cy])err|^err(?:or)?(?:omega|bar)"
              + "|^(?:d|delta|Δ|δ)_?\\s?(?:omega|Ω|[cy]\\b)");
  private static final Pattern VARIANCE =
      Pattern.compile(
          "(?i)(?<![a-z])var(?:iance)?(?![a-z])|(?:sig(?:ma)?|σ|std|sd|err(?:or)?|deviation)"
              + "(?:_?\\s?sq|2|²|\\S*(?:\\^|\\*\\*)\\{?2)");

  /** How the column's numbers follow from the quantity. */
  enum Scale {
    PLAIN,
    LOG10,
    LN,
    /** "log", which is log10 to some people and ln to others. */
    SOME_LOG
  }

  Scale scale() {
    String word = logarithm().toLowerCase(Locale.ROOT);
    if (word.contains("10") || word.contains("lg")) {
      return Scale.LOG10;
    }
    return has(word, "ln|log_e") ? Scale.LN : word.isEmpty() ? Scale.PLAIN : Scale.SOME_LOG;
  }

  /** The start of the text that names a logarithm, with any opening bracket; or else empty. */
  private String logarithm() {
    Matcher apart = LOGARITHM.matcher(text);
    Matcher joined = JOINED_LOGARITHM.matcher(text);
    return apart.lookingAt() ? apart.group() : joined.lookingAt() ? joined.group() : "";
  }

  /** The text inside any logarithm. */
  private String argument() {
    String logarithm = logarithm();
    String rest = text.substring(logarithm.length());
    if (logarithm.matches(".*[(\\[].*")) {
      rest = rest.replaceFirst("[)\\]](?=\\s*(?:[\\[(].*)?$)", "");
    }
    return rest.replaceAll("[$\\\\]", "");
  }

  boolean isTotal() {
    return text.matches("(?i)(total|sum|combined)\\b.*");
  }

  public boolean isLogarithm() {
    return scale() != Scale.PLAIN;
  }

  boolean isLogarithmOf(String name) {
    return isLogarithm() && Field.of(name).matches(argument());
  }

  /** Whether it names a standard deviation or an error. A long text may only mention one. */
  public boolean isSpread() {
    return SPREAD.matcher(subject()).find() && !isVariance();
  }

  /** Whether it names a variance. */
  public boolean isVariance() {
    return VARIANCE.matcher(subject()).find();
  }

  /** The text up to any clause that qualifies it, as in "C, with its error beside it". */
  private String subject() {
    return argument()
        .replaceFirst("(?i)(?:[,;=]| (?:with|whose|of|from|and) ).*|\\S*.weighted", "");
  }

  public boolean isFrequency() {
    return quantities().isEmpty() && !isOtherAxis() && FREQUENCY.matcher(argument()).find();
  }

  /** Whether it names something that spectra are plotted against, and that is no frequency. */
  public boolean isOtherAxis() {
    return OTHER_AXIS.matcher(argument()).lookingAt();
  }

  /** Whether it names a curve's values without saying what they are. */
  boolean isValue() {
    return Field.of("value", "sensitivity", "strain", "spectrum", "noise").matches(argument());
  }

  /** Whether it gives a factor, as in 1e10*Omega. */
  public boolean isScaled() {
    return FACTOR.matcher(argument()).find();
  }

  /** The unit of a frequency, or an empty string. */
  public String frequencyUnit() {
    Matcher hertz = HERTZ.matcher(argument());
    Matcher bracketed = BRACKETED.matcher(argument());
    return hertz.find() ? hertz.group() : bracketed.find() ? bracketed.group(1).strip() : "";
  }

  /** The quantities that it speaks of; a sentence may speak of several. */
  public Set<CurveQuantity> quantities() {
    String plain = Normalizer.normalize(argument(), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    String lower = plain.replace('−', '-').replaceAll("mathrm|\\brm\\b", "");
    String letters = lower.replaceAll("[^\\p{L}\\p{N}]", "");
    String formula = lower.replaceAll("[\\s{}()\\[\\]]", "").replace("**", "^");
    Set<CurveQuantity> found = EnumSet.noneOf(CurveQuantity.class);
    if (has(letters, "omega|ω|^(h0?2)?(om|o)(gw|h2)|^h0?2om?$")) {
      found.add(has(letters, "h(0|100)?2|hsq") ? CurveQuantity.H2_OMEGA : CurveQuantity.OMEGA);
    }
    if (has(letters, "characteristic|charstrain")
        || has(lower, "(?<![a-z])h_?\\{?(c|n|char)(?![a-z])")
        || has(formula, "(sqrt|√)f\\*?p?s")) {
      found.add(CurveQuantity.CHARACTERISTIC_STRAIN);
    } else if (has(lower, "(?<![a-z])asd(?![a-z])")
        || has(letters, "amplitudespectr|r(oo)?thz")
        || has(formula, "sqrt|√|\\^-?(1/2|0?\\.5)")) {
      found.add(CurveQuantity.ASD);
    } else if (has(lower, "(?<![a-z])(psd|[sp]_?\\{?[nh]|s(?=\\(f))(?![a-z])")
        || (has(letters, "powerspectraldensity") && found.isEmpty())
        || has(formula, "(1|\\^2)/hz|hz\\^?-1")) {
      found.add(CurveQuantity.PSD);
    }
    return found;
  }

  private static boolean has(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).find();
  }

  /**
   * The heading of each column. Where a table of two has no header that names a frequency, a
   * comment may still name them in words that hold spaces.
   */
  public static List<Heading> of(TableRows table) {
    int width = table.firstRow().size();
    List<Heading> header = new ArrayList<>();
    for (int c = 0; c < width; c++) {
      header.add(new Heading(c < table.header().size() ? table.header().get(c) : ""));
    }
    if (header.stream().anyMatch(Heading::isFrequency)) {
      return header;
    }
    Pattern pair =
        Pattern.compile(
            "(?i)(?:columns?\\s*:\\s*)?((?:(?:log_?10|log|ln|lg)[\\s_(\\[]*)?(?:f|freq\\w*)\\b(?:\\s*(?:/|in"
                + " )\\s*\\w+)?[)\\]]?(?:\\s*[(\\[][^)\\]]*[)\\]]|\\s+\\p{L}?Hz\\b)?[)\\]]?)[\\s,;|]+(\\S.*)");

    for (String remark : table.remarks()) {

      Matcher two = pair.matcher(remark);
      if (width == 2
          && two.matches()
          && !two.group(2).matches("[=:<>].*|(?:from|range|between)\\b.*")) {
        header = List.of(new Heading(two.group(1)), new Heading(two.group(2)));
      }
    }
    return header;
  }
}

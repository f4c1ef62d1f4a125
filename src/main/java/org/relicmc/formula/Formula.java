package org.relicmc.formula;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.relicmc.support.Limits;

/** A user's function of some named values and, in a spectrum, of the frequency {@code f}. */
public final class Formula {
  public static final String FREQUENCY = "f";

  private final List<Step> steps;

  /** Where each name first stands in the text that was parsed, from 1. */
  private final Map<String, Integer> columns;

  private Formula(List<Step> steps, Map<String, Integer> columns) {
    this.steps = steps;
    this.columns = columns;
  }

  /**
   * Parses a formula, which may call some further functions.
   *
   * @throws IllegalArgumentException with the cause and its column, if it is not understood
   */
  public static Formula parse(String text, List<MathFunction> further) {
    if (text.length() > Limits.FORMULA_CHARACTERS) {
      throw new IllegalArgumentException(
          "the formula is longer than the limit of " + Limits.FORMULA_CHARACTERS + " characters");
    }
    Parser parser = Parser.ofFormula(text, further);
    return new Formula(limited(parser.formula()), parser.columns());
  }

  public static Formula of(double number) {
    Tape tape = new Tape();
    return new Formula(tape.upTo(tape.number(number)), Map.of());
  }

  private static List<Step> limited(List<Step> steps) {
    if (steps.size() > Limits.FORMULA_STEPS) {
      throw new IllegalArgumentException(
          "with its parts written out, the formula passes the limit of "
              + Limits.FORMULA_STEPS
              + " operations");
    }
    return steps;
  }

  /** Whether a formula could use this as a name. */
  public static boolean isName(String text) {
    return Parser.isName(text);
  }

  /** The names that the formula uses, in the order of their first use. */
  public List<String> names() {
    return steps.stream().map(Step::name).filter(name -> !name.isEmpty()).toList();
  }

  /** The column at which a name first stands in the text that was parsed, or 0. */
  public int column(String name) {
    return columns.getOrDefault(name, 0);
  }

  /**
   * This formula with other formulas substituted for some names.
   *
   * @throws IllegalArgumentException if it grows too large
   */
  public Formula with(Map<String, Formula> parts) {
    Tape tape = new Tape();
    int result =
        tape.replay(
            steps,
            name -> {
              Formula part = parts.get(name);
              return part == null ? tape.name(name) : tape.replay(part.steps, tape::name);
            });
    return new Formula(limited(tape.upTo(result)), columns);
  }

  /** The exact derivative with respect to a name. The result cannot be differentiated again. */
  public Formula derivative(String name) {
    return new Formula(Derivative.of(steps, name), Map.of());
  }

  /** Compiles the formula for arrays of values in the order of these names, which omit f. */
  public Program compile(List<String> parameters) {
    return compile(parameters, Set.of());
  }

  /**
   * Compiles the formula for values in the order of {@code parameters}. It runs faster for knowing
   * which names are always positive.
   */
  public Program compile(List<String> parameters, Set<String> positive) {
    return new Program(steps, parameters, positive);
  }

  /** Whether its form makes it positive wherever some names are. */
  public boolean isPositive(Predicate<String> names) {
    return Structure.positive(steps, names)[steps.size() - 1];
  }

  /** Whether it, or a term of it, is proportional to a positive power of a name. */
  public boolean scalesWith(String name) {
    return Structure.scalesTerm(steps, name);
  }

  /** Whether two names are divided, subtracted or compared, and so have one unit. */
  public boolean treatsAlike(String first, String second) {
    return Structure.alike(steps, first, second);
  }
}

package org.relicmc.io.runfile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.GivenValues;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/** What a run file's prior, injection and definitions say of each name, read ahead of its model. */
final class Givens implements GivenValues {
  private final Map<String, Double> least = new HashMap<>();

  /** For each name of a formula that has no prior or value, the error that says so. */
  final Map<String, InputException> suspects = new LinkedHashMap<>();

  Givens(Section prior, Section injected, Section defined, List<PriorClass> classes) {
    for (Section section : List.of(prior, injected)) {
      for (String name : section.keys()) {
        String text = section.peek(name);
        // A constraint does not make its name a parameter.
        if (!text.contains("Constraint(")) {
          least.merge(name, lowest(text, classes), Math::min);
        }
      }
    }
    defined.keys().forEach(name -> least.put(name, Double.NEGATIVE_INFINITY));
  }

  private static double lowest(String text, List<PriorClass> classes) {
    try {
      PriorEntry entry = PriorEntry.parse(text, Unit.HERTZ, classes);
      return entry instanceof PriorEntry.Free free
          ? free.prior().minimum()
          : entry instanceof PriorEntry.Fixed fixed ? fixed.value() : Double.NaN;
    } catch (IllegalArgumentException e) {
      // It is refused, with its line, when it is read in earnest.
      return Double.NaN;
    }
  }

  @Override
  public Set<String> names() {
    return least.keySet();
  }

  @Override
  public double least(String name) {
    return least.getOrDefault(name, Double.NaN);
  }

  @Override
  public void suspect(String name, InputException error) {
    suspects.putIfAbsent(name, error);
  }

  /**
   * Blames a formula when it has an unknown name, and a prior or an injection has one that nothing
   * uses: the two are likely meant to be the same.
   */
  void refuseTypo(Predicate<String> known) {
    List<String> unused = least.keySet().stream().filter(known.negate()).sorted().toList();
    for (Map.Entry<String, InputException> suspect : suspects.entrySet()) {
      if (Suggestions.nearest(suspect.getKey(), unused).isPresent()) {
        throw suspect.getValue();
      }
    }
  }
}

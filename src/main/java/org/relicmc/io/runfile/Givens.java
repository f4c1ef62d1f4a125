package org.relicmc.io.runfile;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.GivenValues;
import org.relicmc.input.Wildcards;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/** What a run file's prior, injection and definitions say of each name, read ahead of its model. */
final class Givens implements GivenValues {
  private final List<Section> sections;
  private final Set<String> defined;
  private final List<PriorClass> classes;
  private final Set<String> names = new HashSet<>();

  /** For each name of a formula that has no prior or value, the error that says so. */
  final Map<String, InputException> suspects = new LinkedHashMap<>();

  Givens(Section prior, Section injected, Section defined, List<PriorClass> classes) {
    this.sections = List.of(prior, injected);
    this.defined = defined.keys();
    this.classes = classes;
    sections.forEach(
        section -> section.keys().stream().filter(key -> gives(section, key)).forEach(names::add));
    names.addAll(defined.keys());
  }

  /** A constraint does not make its name a parameter. */
  private static boolean gives(Section section, String key) {
    return !section.peek(key).contains("Constraint(");
  }

  /** One end of the prior that a text gives, or its value. */
  private double end(String text, ToDoubleFunction<Prior> end) {
    try {
      PriorEntry entry = PriorEntry.parse(text, Unit.HERTZ, classes);
      return entry instanceof PriorEntry.Member
          ? Double.NEGATIVE_INFINITY
          : entry instanceof PriorEntry.Free free
              ? end.applyAsDouble(free.prior())
              : entry instanceof PriorEntry.Fixed fixed ? fixed.value() : Double.NaN;
    } catch (IllegalArgumentException e) {
      // It is refused, with its line, when it is read in earnest.
      return Double.NaN;
    }
  }

  @Override
  public Set<String> names() {
    return names;
  }

  @Override
  public double least(String name) {
    return defined.contains(name)
        ? Double.NEGATIVE_INFINITY
        : ends(name, Prior::minimum).min().orElse(Double.NaN);
  }

  @Override
  public double greatest(String name) {
    return defined.contains(name)
        ? Double.POSITIVE_INFINITY
        : ends(name, Prior::maximum).max().orElse(Double.NaN);
  }

  private DoubleStream ends(String name, ToDoubleFunction<Prior> end) {
    return sections.stream()
        .flatMap(
            section ->
                Wildcards.keyOf(section, name)
                    .filter(key -> gives(section, key))
                    .map(section::peek)
                    .stream())
        .mapToDouble(text -> end(text, end));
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
    List<String> unused = names.stream().filter(known.negate()).sorted().toList();
    for (Map.Entry<String, InputException> suspect : suspects.entrySet()) {
      if (Suggestions.nearest(suspect.getKey(), unused).isPresent()) {
        throw suspect.getValue();
      }
    }
  }
}

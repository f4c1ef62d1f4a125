package org.relicmc.inference.profile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.relicmc.inference.prior.FreeParameter;

/**
 * The highest few local maxima at each of some values of a held parameter. Whenever one is new, it
 * is followed to the neighbouring values, and on for as long as it stays among their highest. So a
 * peak that is found at one value counts at all.
 */
final class Branches {
  private static final int MOST_AT_A_VALUE = 3;

  /** Maxima that differ by less than this in ln L count as one. Of mirror images, one is enough. */
  static final double SAME_HEIGHT = 5e-3;

  /** How far in ln L the flank of a peak reaches below it. */
  private static final double FLANK = 2;

  private final BoundedFit fit;
  private final FreeParameter held;

  /** The maxima at each value, the highest first. No list is empty. */
  private final NavigableMap<Double, List<Maximum>> byValue = new TreeMap<>();

  Branches(BoundedFit fit, FreeParameter held) {
    this.fit = fit;
    this.held = held;
  }

  /** The values so far, ascending; not a copy. */
  NavigableSet<Double> values() {
    return byValue.navigableKeySet();
  }

  private List<Maximum> all(double value) {
    return byValue.getOrDefault(value, List.of());
  }

  /** The highest maximum at one of the {@link #values}. */
  Maximum at(double value) {
    return all(value).get(0);
  }

  /** The highest maximum at any value within the prior. */
  Maximum best() {
    return values().subSet(held.prior().minimum(), true, held.prior().maximum(), true).stream()
        .map(this::at)
        .max(Comparator.comparingDouble(Maximum::height))
        .orElseThrow();
  }

  /**
   * Adds a value, to which the maxima of its neighbours are followed. There must be a neighbour.
   */
  void add(double value) {
    if (!byValue.containsKey(value)) {
      List<Maximum> found = continued(value);
      byValue.put(value, new ArrayList<>());
      enter(found);
    }
  }

  /** The maxima that those at the nearest value lead to. */
  private List<Maximum> continued(double value) {
    double nearest =
        neighbours(value).stream()
            .min(Comparator.comparingDouble(other -> Math.abs(other - value)))
            .orElseThrow();
    return all(nearest).stream().map(maximum -> follow(maximum, value)).toList();
  }

  /** Climbs at a value from some starts, whose own value of the held parameter is ignored. */
  void climb(double value, List<double[]> starts) {
    enter(
        starts.stream()
            .map(start -> fit.climbHolding(held.index(), withHeld(start, value)))
            .toList());
  }

  /** Takes in some maxima, and follows each that is new. */
  void enter(List<Maximum> maxima) {
    Deque<Maximum> fresh = new ArrayDeque<>();
    for (Maximum maximum : maxima) {
      double value = valueOf(maximum);
      if (!byValue.containsKey(value) && !byValue.isEmpty()) {
        continued(value).forEach(this::keep);
      }
      if (keep(maximum)) {
        fresh.add(maximum);
      }
    }
    while (!fresh.isEmpty()) {
      Maximum maximum = fresh.remove();
      for (double value :
          all(valueOf(maximum)).contains(maximum)
              ? neighbours(valueOf(maximum))
              : List.<Double>of()) {
        Maximum next = follow(maximum, value);
        if (keep(next)) {
          fresh.add(next);
        }
      }
    }
  }

  /**
   * Lists a maximum if it is among the highest at its value, and says whether it is a new one
   * there.
   */
  private boolean keep(Maximum maximum) {
    List<Maximum> known = byValue.computeIfAbsent(valueOf(maximum), unused -> new ArrayList<>());
    Optional<Maximum> twin =
        known.stream()
            .filter(
                other ->
                    other.height() == maximum.height()
                        || Math.abs(other.height() - maximum.height()) < SAME_HEIGHT)
            .findFirst();
    if (twin.isEmpty() || maximum.height() > twin.get().height()) {
      twin.ifPresent(known::remove);
      known.add(maximum);
      known.sort(Maximum.HIGHEST_FIRST);
      known.subList(Math.min(known.size(), MOST_AT_A_VALUE), known.size()).clear();
    }
    return twin.isEmpty() && known.contains(maximum);
  }

  /**
   * The maximum at a value that one at another leads to. On a thin ridge the others must move with
   * the held parameter, so the climb starts on a secant of the branch if that is higher.
   */
  private Maximum follow(Maximum from, double value) {
    double here = held.coordinate(valueOf(from));
    List<double[]> starts = new ArrayList<>(List.of(withHeld(from.values(), value)));
    for (double other : neighbours(valueOf(from))) {
      double fraction = (held.coordinate(value) - here) / (held.coordinate(other) - here);
      for (Maximum partner : other == value ? List.<Maximum>of() : all(other)) {
        starts.add(
            withHeld(fit.moved(from.values(), from.values(), partner.values(), fraction), value));
      }
    }
    Maximum start = fit.highest(starts, 1).get(0);
    return all(value).stream()
        .filter(known -> !fit.rough() && isOnFlank(start, known))
        .findFirst()
        .orElseGet(() -> fit.climbHolding(held.index(), start.values()));
  }

  /**
   * Whether a point needs no climb, since ln L falls to it from a known maximum as a parabola does.
   */
  private boolean isOnFlank(Maximum point, Maximum known) {
    double fall = known.height() - point.height();
    if (!(fall > -SAME_HEIGHT && fall < FLANK)) {
      return false;
    }
    double[] halfway = fit.moved(known.values(), known.values(), point.values(), 0.5);
    double halfFall = known.height() - fit.highest(List.of(halfway), 1).get(0).height();
    return Math.abs(4 * halfFall - fall) < SAME_HEIGHT + 0.1 * fall;
  }

  private List<Double> neighbours(double value) {
    return Stream.concat(
            Stream.ofNullable(byValue.lowerKey(value)), Stream.ofNullable(byValue.higherKey(value)))
        .toList();
  }

  private double valueOf(Maximum maximum) {
    return maximum.values()[held.index()];
  }

  private double[] withHeld(double[] values, double value) {
    double[] moved = values.clone();
    moved[held.index()] = value;
    return moved;
  }
}

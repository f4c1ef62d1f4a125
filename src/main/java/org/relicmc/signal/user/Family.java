package org.relicmc.signal.user;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.formula.Formula;
import org.relicmc.formula.NameLabel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.CurveFamily;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Curve;
import org.relicmc.signal.ScaledShape;
import org.relicmc.support.Limits;
import org.relicmc.support.Words;

/**
 * A family of tabulated spectra, times an amplitude. ln Ω is linear in ln f, and linear or a cubic
 * spline in each parameter; next to a zero it is Ω that is linear. Beyond the grid Ω is NaN.
 */
public final class Family implements ScaledShape {
  private static final String KEY = "parameters";
  private static final String AMPLITUDE = "amplitude";

  /** The kinks at a table's rows count as this wide in ln f. */
  private static final double KINK_WIDTH = 0.02;

  private static final String INTERPOLATION = "interpolation";

  private final List<String> names;
  private final CurveFamily family;
  private final List<Parameter> parameters = new ArrayList<>();
  private final double toOmega;
  private final double narrowest;
  private final FamilyShape.Rule rule;

  /** Whether the parameter on an axis is moved to the middle of its cell, to probe the error. */
  private final IntPredicate centred;

  private Family(
      List<String> names,
      CurveFamily family,
      double toOmega,
      FamilyShape.Rule rule,
      IntPredicate centred) {
    this.names = names;
    this.family = family;
    this.rule = rule;
    this.centred = centred;
    this.toOmega = toOmega;
    this.narrowest =
        family.curves().stream().mapToDouble(Curve::finestLogStep).reduce(KINK_WIDTH, Math::min);
    parameters.add(new Parameter(AMPLITUDE, "A", Parameter.Domain.AMPLITUDE).withFallback(1));
    for (int p = 0; p < names.size(); p++) {
      double[] axis = family.axes().get(p);
      parameters.add(
          new Parameter(names.get(p), NameLabel.of(names.get(p)), Parameter.Domain.REAL)
              .within(new Parameter.Span(axis[0], axis[axis.length - 1])));
    }
  }

  /** Reads one whose tabulated quantity, times {@code toOmega}, is Ω. */
  public static Family from(Options options, CurveQuantity quantity, double toOmega) {
    List<String> names = options.words(KEY);
    if (names.size() > Limits.FAMILY_PARAMETERS) {
      throw options.error(KEY, "more parameters than the limit of " + Limits.FAMILY_PARAMETERS);
    }
    for (String name : names) {
      if (!Formula.isName(name)
          || List.of(AMPLITUDE, "frequency", "value", "f", "h").contains(name)) {
        throw options.error(
            KEY,
            "'"
                + name
                + "' cannot name a parameter: use a letter and then letters, digits or underscores,"
                + " and not amplitude, frequency, value, f, h or pi");
      }
    }
    CurveFamily family = options.files("file").family(quantity, names);
    boolean cubic =
        options.choice(INTERPOLATION, List.of("linear", "cubic"), "linear").equals("cubic");
    if (!cubic) {
      options.implied(INTERPOLATION);
    }
    return new Family(
        names,
        family,
        toOmega,
        cubic ? FamilyShape.Rule.CUBIC : FamilyShape.Rule.LINEAR,
        axis -> false);
  }

  @Override
  public List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  /** Ω is NaN only beyond the grid, and the parameters' spans say so in better words. */
  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    return Optional.empty();
  }

  /** A peak in one curve may be absent from the next, which is as good as moving. */
  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(
        new Feature(
            narrowest,
            IntStream.rangeClosed(1, names.size())
                .anyMatch(p -> bounds.lower()[p] < bounds.upper()[p])));
  }

  @Override
  public Band knownBand() {
    return family.curves().stream().map(Curve::band).reduce(Band.ALL, Band::intersection);
  }

  @Override
  public Band support() {
    return Band.spanning(family.curves().stream().map(Curve::band).toList());
  }

  @Override
  public Shape shapeAt(double[] hz) {
    return new FamilyShape(family, parameters, toOmega, rule, centred, hz);
  }

  /**
   * The error vanishes at a grid point, but that of the slope does not. So free parameters are also
   * tried in the middle of their cell.
   */
  @Override
  public List<Refinement> refinements(Bounds bounds) {
    boolean linear = rule == FamilyShape.Rule.LINEAR;
    FamilyShape.Rule finer = linear ? FamilyShape.Rule.CUBIC : FamilyShape.Rule.POLYNOMIAL;
    String remedy =
        (linear ? "give 'interpolation: cubic', or " : "")
            + "tabulate "
            + Words.list(names)
            + " more finely";
    return Stream.<IntPredicate>of(
            axis -> false, axis -> bounds.lower()[axis + 1] < bounds.upper()[axis + 1])
        .map(
            moved ->
                new Refinement(
                    new Family(names, family, toOmega, rule, moved),
                    new Family(names, family, toOmega, finer, moved),
                    remedy))
        .toList();
  }
}

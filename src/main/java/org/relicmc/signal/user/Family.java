package org.relicmc.signal.user;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.formula.Formula;
import org.relicmc.formula.NameLabel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.CurveFamily;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.Options;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.ScaledShape;
import org.relicmc.support.Limits;

/**
 * A family of tabulated spectra, times an amplitude. ln Ω is linear in ln f and in each parameter;
 * next to a zero it is Ω that is linear. Beyond the grid Ω is NaN.
 */
public final class Family implements ScaledShape {
  private static final String KEY = "parameters";
  private static final String AMPLITUDE = "amplitude";

  /** The kinks at a table's rows count as this wide in ln f. */
  private static final double KINK_WIDTH = 0.02;

  /** The most values of ln Ω that one evaluator keeps. */
  private static final int MOST_KEPT = 1 << 21;

  private final List<double[]> axes;
  private final List<Curve> curves;
  private final List<Parameter> parameters = new ArrayList<>();
  private final double toOmega;
  private final double narrowest;

  private Family(List<String> names, CurveFamily family, double toOmega) {
    this.axes = family.axes();
    this.curves = family.curves();
    this.toOmega = toOmega;
    this.narrowest =
        curves.stream().mapToDouble(Curve::finestLogStep).reduce(KINK_WIDTH, Math::min);
    parameters.add(new Parameter(AMPLITUDE, "A", Parameter.Domain.AMPLITUDE).withFallback(1));
    for (int p = 0; p < names.size(); p++) {
      double[] axis = axes.get(p);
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
    return new Family(names, options.family("file", quantity, names), toOmega);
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
            IntStream.rangeClosed(1, axes.size())
                .anyMatch(p -> bounds.lower()[p] < bounds.upper()[p])));
  }

  @Override
  public Band knownBand() {
    return curves.stream().map(Curve::band).reduce(Band.ALL, Band::intersection);
  }

  @Override
  public Shape shapeAt(double[] hz) {
    return new Interpolation(hz);
  }

  /**
   * Sums over the corners of the cell that holds the parameters. Bit p of a corner is set at the
   * upper end of axis p.
   */
  private final class Interpolation implements Shape {
    private final double[] hz;
    private final double[] fractions = new double[axes.size()];
    private final double[] widths = new double[axes.size()];
    private final int[] cell = new int[axes.size()];
    private final double[][] corners = new double[1 << axes.size()][];
    private final double[][] logCurves = new double[curves.size()][];
    private long kept;

    Interpolation(double[] hz) {
      this.hz = hz;
    }

    @Override
    public void log(double[] values, double[] out) {
      if (locate(values)) {
        sum(-1, out);
      } else {
        Arrays.fill(out, Double.NaN);
      }
    }

    @Override
    public void logDerivative(double[] values, int index, double[] out) {
      if (index > 0 && locate(values)) {
        sum(index - 1, out);
      } else {
        Arrays.fill(out, 0);
      }
    }

    /** Returns whether the values are on the grid. */
    private boolean locate(double[] values) {
      for (int p = 0; p < cell.length; p++) {
        double[] axis = axes.get(p);
        if (!parameters.get(p + 1).allows(values[p + 1])) {
          return false;
        }
        int found = Arrays.binarySearch(axis, values[p + 1]);
        cell[p] = Math.max(0, Math.min(axis.length - 2, found >= 0 ? found : -found - 2));
        widths[p] = axis[cell[p] + 1] - axis[cell[p]];
        fractions[p] = Math.max(0, Math.min(1, (values[p + 1] - axis[cell[p]]) / widths[p]));
      }
      for (int corner = 0; corner < corners.length; corner++) {
        int point = 0;
        for (int p = 0; p < cell.length; p++) {
          point = point * axes.get(p).length + cell[p] + (corner >> p & 1);
        }
        corners[corner] = logCurve(point);
      }
      return true;
    }

    private double[] logCurve(int point) {
      if (logCurves[point] == null) {
        kept += hz.length;
        if (kept > Math.max(MOST_KEPT, 2L * corners.length * hz.length)) {
          Arrays.fill(logCurves, null);
          kept = 0;
        }
        logCurves[point] = Vectors.map(hz, f -> Math.log(toOmega * curves.get(point).at(f)));
      }
      return logCurves[point];
    }

    /** A corner's weight, or with an axis that is not −1 its derivative along that. */
    private double weight(int corner, int along) {
      double weight = 1;
      for (int p = 0; p < cell.length; p++) {
        boolean upper = (corner >> p & 1) == 1;
        weight *=
            p == along ? (upper ? 1 : -1) / widths[p] : upper ? fractions[p] : 1 - fractions[p];
      }
      return weight;
    }

    private void sum(int along, double[] out) {
      Arrays.fill(out, 0);
      for (int corner = 0; corner < corners.length; corner++) {
        ArrayMath.addScaled(weight(corner, along), corners[corner], out);
      }
      for (int i = 0; i < out.length; i++) {
        if (!Double.isFinite(out[i])) {
          double omega = linear(-1, i);
          out[i] = along < 0 ? Math.log(omega) : omega > 0 ? linear(along, i) / omega : 0;
        }
      }
    }

    private double linear(int along, int i) {
      double sum = 0;
      for (int corner = 0; corner < corners.length; corner++) {
        sum += weight(corner, along) * Math.exp(corners[corner][i]);
      }
      return sum;
    }
  }
}

package org.relicmc.io.runfile;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.relicmc.formula.Expression;
import org.relicmc.inference.prior.PiecewiseLinear;
import org.relicmc.inference.prior.PriorClass;
import org.relicmc.input.DataFile;
import org.relicmc.input.DensityTable;
import org.relicmc.io.yaml.Node;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * bilby's tabulated priors: {@code Interped}, and {@code FromFile}, which a run records as the
 * Interped of its numbers.
 */
final class TablePriors {
  static final String INTERPED = "Interped";
  static final String FROM_FILE = "FromFile";

  private TablePriors() {}

  static PriorEntry parse(Expression.Call call) {
    Map<String, Expression.Value> given =
        PriorEntry.arguments(call, List.of("xx", "yy", "minimum", "maximum"));
    return entry(
        Expression.reals(PriorEntry.required(call, given, "xx")),
        Expression.reals(PriorEntry.required(call, given, "yy")),
        given);
  }

  private static PriorEntry entry(
      double[] values, double[] densities, Map<String, Expression.Value> given) {
    if (PriorEntry.text(given, "boundary").equals("periodic")) {
      throw new IllegalArgumentException(
          "boundary='periodic' needs a Uniform prior, and not a table");
    }
    double minimum = bound(given.get("minimum"), Double.NEGATIVE_INFINITY);
    double maximum = bound(given.get("maximum"), Double.POSITIVE_INFINITY);
    PiecewiseLinear prior = PiecewiseLinear.of(values, densities).within(minimum, maximum);
    String call =
        "%s(xx=%s, yy=%s, minimum=%s, maximum=%s)"
            .formatted(
                INTERPED,
                PriorClass.list(values),
                PriorClass.list(densities),
                Numbers.exact(prior.minimum()),
                Numbers.exact(prior.maximum()));
    return new PriorEntry.Free(prior, call, PriorEntry.text(given, "latex_label"));
  }

  /** bilby writes None or nan for no bound. */
  private static double bound(Expression.@Nullable Value given, double none) {
    boolean absent =
        given == null
            || given instanceof Expression.None
            || (given instanceof Expression.Name name
                && name.text().matches("(np\\.|numpy\\.)?nan"));
    return absent ? none : Expression.real(Objects.requireNonNull(given));
  }

  /**
   * An entry of a prior with any FromFile replaced by the Interped of its table.
   *
   * @param files gives the table of a name
   */
  static Node expanded(Node entry, Function<Node.Scalar, DataFile> files) {
    try {
      if (!(entry instanceof Node.Scalar line)
          || !line.text().contains(FROM_FILE)
          || !(Expression.parse(line.text(), Unit.HERTZ) instanceof Expression.Call call)
          || !call.name().equals(FROM_FILE)) {
        return entry;
      }
      Map<String, Expression.Value> given =
          PriorEntry.arguments(call, List.of("file_name", "minimum", "maximum"));
      if (!(PriorEntry.required(call, given, "file_name") instanceof Expression.Text name)) {
        throw new IllegalArgumentException("put the file's name in quotes");
      }
      DataFile file = files.apply(new Node.Scalar(entry.location(), name.value()));
      List<double[]> columns =
          DensityTable.read(file, "", Unit.HERTZ)
              .orElseThrow(
                  () ->
                      file.error(
                          "a prior's table needs two columns: values in order, and the density at"
                              + " each"));
      return new Node.Scalar(
          entry.location(), entry(columns.get(0), columns.get(1), given).toString());
    } catch (IllegalArgumentException e) {
      throw entry.location().error(FROM_FILE + ": " + e.getMessage());
    }
  }
}

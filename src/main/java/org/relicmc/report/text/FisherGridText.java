package org.relicmc.report.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.campaign.FisherGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** The forecasts across a grid, in brief. */
public final class FisherGridText {
  private FisherGridText() {}

  /** The range of the SNR and of each σ across the grid. */
  public static TextTable table(FisherGrid grid, FisherGrid.Forecasts all) {
    TextTable table = new TextTable("across the grid", "least", "median", "greatest");
    Experiment experiment = grid.experiment();
    String subject =
        experiment.falseBackground()
            ? "the true background"
            : SnrTable.subject(experiment.truth().signal());
    table.add("SNR of " + subject, range(all.snr()));
    List<String> names = grid.experiment().space().names();
    IntStream.range(0, names.size())
        .forEach(a -> table.add("σ of " + names.get(a), range(all.sigma(a))));
    return table;
  }

  private static List<String> range(double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    double median = known.length == 0 ? Double.NaN : Vectors.median(known);
    return DoubleStream.of(Vectors.min(known), median, Vectors.max(known))
        .mapToObj(value -> Numbers.significant(value, 3))
        .toList();
  }

  /** What the numbers are, and where they can be trusted. */
  public static List<String> sentences(FisherGrid grid, FisherGrid.Forecasts all) {
    String singular =
        all.singular() == 0
            ? "."
            : "; at " + all.singular() + " the Fisher matrix is singular, and some σ is missing.";
    String where =
        grid.experiment().misspecified()
            ? "at the best fit to noise-free data, which differs from the truth"
            : "at the injection";
    return List.of(
        all.points().size() + " points" + singular,
        "Each σ is taken "
            + where
            + ", with the other parameters marginalised and any Gaussian priors.",
        "Fisher's errors need not hold where the SNR is low or a σ is large; 'scan' tests them"
            + " against sampling.");
  }
}

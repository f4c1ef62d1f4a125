package org.relicmc.analysis.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.data.DataSource;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/** A Fisher forecast with each point of a grid as the injection, for noise-free data. */
public final class FisherGrid implements Campaign {
  private static final String SINGULAR = "singular";
  private static final String SIGMA = "sigma_";

  /** The information, in units of the prior's, below which a parameter counts as unmeasured. */
  private static final double NO_INFORMATION = 1e-30;

  private final Experiment experiment;
  private final ParameterGrid grid;
  private final ForecastInformation information;

  /**
   * The forecast at one point.
   *
   * @param snr of the background; NaN for data with no model of their noise
   * @param sigma of each free parameter in its own units, with the others marginalised and with any
   *     Gaussian priors; NaN for one that the data leave free
   */
  public record Point(double snr, double[] sigma) {}

  public FisherGrid(Experiment experiment, ParameterGrid grid) {
    this.experiment = experiment;
    this.grid = grid;
    IntStream trials = IntStream.concat(IntStream.of(grid.size() / 3), corners()).distinct();
    this.information =
        new ForecastInformation(
            experiment,
            trials
                .filter(index -> !experiment.separateTruth())
                .mapToObj(this::truth)
                .map(this::lifted)
                .toList());
  }

  @Override
  public Experiment experiment() {
    return experiment;
  }

  public ParameterGrid grid() {
    return grid;
  }

  @Override
  public int size() {
    return grid.size();
  }

  @Override
  public Truth truth(int index) {
    return grid.at(index, experiment.truth());
  }

  /** The forecast at the point with an index. */
  public Point at(int index) {
    Truth truth = truth(index);
    Experiment moved = experiment.injecting(truth);
    return new Point(
        moved.backgroundSnr(truth),
        moved.misspecified() ? sigmaAtMaximum(moved) : sigmaAtTruth(truth));
  }

  /**
   * A truth of the fitted model, with each free amplitude of 0 moved to where it has a logarithm.
   */
  private Truth lifted(Truth truth) {
    double[] values = truth.array();
    for (FreeParameter p : experiment.space().free()) {
      if (p.logarithmic() && values[p.index()] == 0) {
        values[p.index()] = p.almostZero();
      }
    }
    return Truth.of(truth.model(), values);
  }

  private double[] sigmaAtTruth(Truth given) {
    Truth truth = lifted(given);
    List<FreeParameter> free = experiment.space().free();
    double[] values = truth.array();
    double[][] matrix = information.at(truth);
    if (!Matrices.isFinite(matrix)) {
      return Vectors.filled(free.size(), Double.NaN);
    }
    double[] exact = given.array();
    boolean vanished = !Arrays.equals(exact, values);
    // The data depend on the shape of a signal of no amplitude only because that was lifted.
    double[] kept =
        Vectors.of(
            free.size(),
            a -> {
              FreeParameter p = free.get(a);
              boolean shape =
                  vanished
                      && exact[p.index()] == values[p.index()]
                      && matrix[a][a] * Math.pow(p.priorSigma(p.logarithmic()), 2) < NO_INFORMATION;
              return shape ? 0 : 1;
            });
    double[] sigma = Matrices.sigmas(new FisherMatrix(Matrices.scaled(matrix, kept)).covariance());
    return Vectors.of(
        sigma.length, a -> sigma[a] * free.get(a).jacobian(values[free.get(a).index()]));
  }

  /** Where the truth is no point of the fitted model, the errors are those of a fit. */
  private static double[] sigmaAtMaximum(Experiment moved) {
    Experiment noiseFree =
        moved.observing(
            moved.dataSets().stream()
                .map(set -> set.stored().isPresent() ? set : set.from(DataSource.Made.NOISE_FREE))
                .toList());
    return Matrices.sigmas(
        FisherResult.of(ObservedExperiment.forFit(noiseFree, noiseFree.observe()))
            .covarianceWithGaussianPriors());
  }

  @Override
  public List<String> resultColumns() {
    return Stream.of(grid.names(), List.of("snr"), sigmaColumns()).flatMap(List::stream).toList();
  }

  private List<String> sigmaColumns() {
    return experiment.space().names().stream().map(name -> SIGMA + name).toList();
  }

  @Override
  public List<String> laterColumns() {
    return List.of();
  }

  /**
   * The truths at the corners of the grid, where its features are sharpest and its signals loudest.
   */
  @Override
  public Map<String, Truth> someTruths() {

    Map<String, Truth> truths = new LinkedHashMap<>();
    corners().forEach(index -> truths.put("at " + grid.describe(index), truth(index)));
    return truths;
  }

  private IntStream corners() {
    int last = grid.axes().get(grid.axes().size() - 1).values().length - 1;
    return IntStream.of(0, last, size() - 1 - last, size() - 1);
  }

  @Override
  public void fill(int index, Row row) {
    Values.of(grid.names(), grid.point(index)).byName().forEach(row::put);
    Point point = at(index);
    Values.of(sigmaColumns(), point.sigma()).byName().forEach(row::put);
    List<String> names = experiment.space().names();
    List<String> free =
        IntStream.range(0, names.size())
            .filter(a -> !Double.isFinite(point.sigma()[a]))
            .mapToObj(names::get)
            .toList();
    row.put("snr", point.snr())
        .judged(
            free.isEmpty() ? OK : SINGULAR,
            free.isEmpty() ? "" : "the data do not measure " + String.join(" or ", free));
  }

  /**
   * What a map shows, at every point of the grid in order.
   *
   * @param singular the number of points at which some parameter has no σ
   */
  public record Forecasts(List<Point> points, int singular, int failed) {
    public double[] snr() {
      return points.stream().mapToDouble(Point::snr).toArray();
    }

    /** The σ of the free parameter at a position, at every point. */
    public double[] sigma(int position) {
      return points.stream().mapToDouble(point -> point.sigma()[position]).toArray();
    }
  }

  /** Reads the forecasts back from the rows of the whole grid, which are in order. */
  public Forecasts gather(Iterator<Row> rows) {
    List<Point> points = new ArrayList<>();
    List<String> statuses = new ArrayList<>();
    List<String> columns = sigmaColumns();
    rows.forEachRemaining(
        row -> {
          points.add(
              new Point(row.number("snr"), columns.stream().mapToDouble(row::number).toArray()));
          statuses.add(row.text("status"));
        });
    return new Forecasts(
        points, Collections.frequency(statuses, SINGULAR), Collections.frequency(statuses, FAILED));
  }

  /** A parameter's true value at every point; NaN if the truth has no such parameter. */
  public double[] trueValues(String name) {
    return Vectors.of(size(), index -> truth(index).withDefined().find(name).orElse(Double.NaN));
  }
}

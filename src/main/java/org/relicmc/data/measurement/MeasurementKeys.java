package org.relicmc.data.measurement;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.DataSource;
import org.relicmc.inference.density.SampleDensity;
import org.relicmc.inference.prior.PiecewiseLinear;
import org.relicmc.input.Chain;
import org.relicmc.input.DataFile;
import org.relicmc.input.DensityTable;
import org.relicmc.input.Options;
import org.relicmc.model.Model;
import org.relicmc.numerics.Covariances;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * Reads a data set of {@code estimator: measurement}: a Gaussian, a table of a density, or a chain.
 */
public final class MeasurementKeys {
  private static final String OF = DataKind.OF;
  private static final String SIGMA = "sigma";
  private static final String COVARIANCE = "covariance";
  private static final String COLUMNS = "columns";
  private static final Set<String> KEYS =
      Set.of(OF, "value", SIGMA, COVARIANCE, COLUMNS, "burn_in");
  public static final DataKind KIND =
      new DataKind(
          "measurement",
          KEYS,
          keys -> setting -> new MeasurementKeys(keys.options(), setting.model()).read());

  /** A chain of d quantities needs this many effective samples, times d². */
  private static final int LEAST_SAMPLES = 100;

  /**
   * A chain's density is trusted down to the level below which it has this many effective samples.
   */
  private static final double SUPPORT = 3;

  /** A table's corners are rounded over at most this fraction of its standard deviation. */
  private static final double ROUNDED = 0.03;

  private final Options options;
  private final Model model;
  private final List<String> names;

  private MeasurementKeys(Options options, Model model) {
    this.options = options;
    this.model = model;
    this.names = options.words(OF);
    for (String name : names) {
      options.require(model.quantity(name).isPresent(), OF, model.lacks(name));
    }
  }

  private Supplier<DataSet> read() {
    if (!options.has(DataKind.SOURCE)) {
      options.explain("a Gaussian");
      Knowledge estimate = estimate();
      return () -> dataSet(estimate, "");
    }
    options.explain("a source");
    Optional<Knowledge> table =
        names.size() == 1 && options.files(DataKind.SOURCE).isText() && !options.has(COLUMNS)
            ? table(options.files(DataKind.SOURCE).table())
            : Optional.empty();
    if (table.isPresent()) {
      return () -> dataSet(table.get(), "");
    }
    Chain chain = chain();
    return () -> dataSet(density(chain), chain.name());
  }

  private DataSet dataSet(Knowledge known, String source) {
    KnownResult result = new KnownResult(names, known, model, source);
    return new DataSet(result, new DataSource.Stored(result), Optional.empty());
  }

  private Knowledge estimate() {
    options.require(
        options.has("value"),
        OF,
        "give its 'value' with a 'sigma' or a 'covariance', or a table or a chain as 'source'");
    double[] values = oneEach("value");
    if (options.has(COVARIANCE)) {
      options.require(!options.has(SIGMA), SIGMA, "give either it or 'covariance'");
      return checked(COVARIANCE, () -> new Knowledge.Estimate(values, options.matrix(COVARIANCE)));
    }
    double[] sigma = oneEach(SIGMA);
    options.require(Vectors.min(sigma) > 0, SIGMA, "it must be above 0");
    return checked(
        SIGMA,
        () ->
            new Knowledge.Estimate(
                values, Matrices.of(sigma.length, (a, b) -> a == b ? sigma[a] * sigma[a] : 0)));
  }

  private double[] oneEach(String key) {
    return options.numbers(key, unit(), names.size(), "one number for each name in 'of'");
  }

  /** The unit in which a lone parameter may be given. */
  private Unit unit() {
    int index = model.names().indexOf(names.get(0));
    return names.size() == 1 && index >= 0 ? model.parameters().get(index).unit() : Unit.NONE;
  }

  private Knowledge checked(String key, Supplier<Knowledge> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException e) {
      throw options.error(key, String.valueOf(e.getMessage()));
    }
  }

  private Optional<Knowledge> table(DataFile file) {
    return DensityTable.read(file, names.get(0), unit())
        .map(
            columns ->
                checked(
                    DataKind.SOURCE,
                    () -> {
                      PiecewiseLinear density = PiecewiseLinear.of(columns.get(0), columns.get(1));
                      file.use(columns);
                      file.note(
                          "%s is read as a table of the density of %s."
                              .formatted(file.name(), names.get(0)));
                      double[] draws = Vectors.of(4096, i -> density.quantile((i + 0.5) / 4096));
                      Ellipsoid shape =
                          Covariances.checked(
                              new double[] {Vectors.mean(draws)},
                              new double[][] {{Vectors.variance(draws)}});
                      double reach = ROUNDED * Math.sqrt(Vectors.variance(draws));
                      return new Knowledge.Density(
                          values -> density.roundedLogDensity(values[0], reach),
                          shape,
                          columns,
                          Double.NEGATIVE_INFINITY);
                    }));
  }

  private Chain chain() {
    options.require(
        names.size() <= Limits.CHAIN_QUANTITIES,
        OF,
        "a chain's density is fitted in at most "
            + Limits.CHAIN_QUANTITIES
            + " quantities; give more as a Gaussian");
    List<String> columns = options.has(COLUMNS) ? options.words(COLUMNS) : names;
    options.require(
        columns.size() == names.size(), COLUMNS, "it needs the chain's name for each name in 'of'");
    double burnIn = options.number("burn_in", 0);
    options.require(burnIn >= 0, "burn_in", "it must not be negative");
    Chain chain = options.files(DataKind.SOURCE).chain(columns, burnIn);
    int needed = LEAST_SAMPLES * names.size() * names.size();
    options.require(
        chain.effectiveSize() >= needed,
        DataKind.SOURCE,
        "%s has %s effective samples, and a density of %s needs %s; use a longer chain, cut its 'burn_in', or give its mean and covariance as a Gaussian"
            .formatted(
                chain.name(),
                Numbers.fixed(Double.isNaN(chain.effectiveSize()) ? 0 : chain.effectiveSize(), 0),
                names.size() == 1 ? "one quantity" : names.size() + " quantities",
                needed));
    chain
        .faults()
        .forEach(
            fault -> options.warn(chain.name() + " may not stand for its posterior: " + fault));
    return chain;
  }

  private Knowledge density(Chain chain) {
    return checked(
        DataKind.SOURCE,
        () -> {
          List<double[]> columns = chain.columns();
          SampleDensity density =
              new SampleDensity(columns, chain.weights(), chain.declared(), chain.effectiveSize());
          Ellipsoid shape =
              Covariances.checked(
                  columns.stream().mapToDouble(chain.weights()::mean).toArray(),
                  chain.weights().covariance(columns));
          double[] heights =
              Vectors.of(
                  columns.get(0).length,
                  i -> density.logDensity(Vectors.of(columns.size(), a -> columns.get(a)[i])));
          return new Knowledge.Density(
              density::logDensity,
              shape,
              columns,
              chain.weights().quantiles(heights, SUPPORT / chain.effectiveSize())[0]);
        });
  }
}

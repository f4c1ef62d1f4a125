package org.relicmc.support;

/** The largest inputs that are accepted. docs/reference/limits.md lists them. */
public final class Limits {
  public static final long SETTINGS_BYTES = 1L << 20;
  public static final long TABLE_BYTES = 4L << 30;
  public static final long TABLE_ROWS = 50_000_000;
  public static final int LINE_CHARACTERS = 1 << 20;
  public static final int FREQUENCIES = 2_000_000;
  public static final int SITES = 100;
  public static final long FREQUENCIES_TIMES_PAIRS = 20_000_000;
  public static final int ARRAY_VALUES = 20_000_000;
  public static final long SERIES_ROWS = 4_000_000_000L;
  public static final int SERIES_BLOCK = 1 << 23;
  public static final int SERIES_COLUMNS = 64;
  public static final int PULSARS = 1000;
  public static final int PULSAR_BINS = 1000;
  public static final int PERIODS = 1_000_000;
  public static final long SEGMENTS_TIMES_PERIODS = 200_000_000;
  public static final long COVARIANCE_VALUES = 50_000_000;
  public static final long CHAIN_VALUES = 200_000_000;
  public static final int WALKERS = 4096;
  public static final int ENSEMBLES = 64;
  public static final int POPULATION = 16_384;
  public static final long ESS = 20_000_000;
  public static final int PARAMETERS = 128;
  public static final int KNOTS = 128;
  public static final int DATA_SETS = 32;
  public static final int YAML_DEPTH = 20;
  public static final int YAML_NODES = 20_000;
  public static final int YAML_ALIASES = 50;
  public static final int EXPRESSION_DEPTH = 50;
  public static final int FORMULA_CHARACTERS = 10_000;
  public static final int FORMULA_STEPS = 2000;
  public static final int DEFINITIONS = 200;
  public static final int FAMILY_PARAMETERS = 8;
  public static final int GRID_POINTS = 100_000;
  public static final int INJECTIONS = 1_000_000;
  public static final int THREADS = 1024;

  /** The quantities in which a chain's density is fitted. */
  public static final int CHAIN_QUANTITIES = 8;

  private Limits() {}
}

package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/** The band of Ω(f) as columns for a file, in both Ω and h²Ω. */
final class OmegaTable {
  private static final Map<String, String> NAMES =
      Map.of(
          "q0.025",
          "lower_95",
          "q0.05",
          "lower_90",
          "q0.16",
          "lower_68",
          "q0.5",
          "median",
          "q0.84",
          "upper_68",
          "q0.95",
          "upper_90",
          "q0.975",
          "upper_95");

  private OmegaTable() {}

  /** The frequency in Hz, the quantiles, any injection, and the median of each component. */
  static Table of(OmegaBand band) {
    Table quantiles = band.quantiles();
    Map<String, double[]> curves = new LinkedHashMap<>();
    quantiles.names().stream()
        .skip(1)
        .forEach(name -> curves.put(NAMES.getOrDefault(name, name), quantiles.column(name)));
    band.injection().ifPresent(omega -> curves.put("injection", omega));
    band.injectedForegrounds().ifPresent(omega -> curves.put("injected_foregrounds", omega));
    band.medians()
        .forEach((name, median) -> curves.put("median_" + name.replace('-', '_'), median));
    Table table = new Table().with("frequency", band.hz());
    curves.forEach((name, omega) -> table.with("omega_" + name, omega));
    curves.forEach(
        (name, omega) ->
            table.with(
                "h2_omega_" + name, Vectors.map(omega, value -> value * band.littleHSquared())));
    return table;
  }

  /**
   * The tables of runs one below another, behind the run's number from 1. NaN fills a column that a
   * run lacks.
   */
  static Table stacked(Map<Integer, OmegaBand> byIndex) {
    List<Table> tables = new ArrayList<>();
    byIndex.forEach(
        (index, band) -> {
          Table table = of(band);
          tables.add(table.with("run", Vectors.filled(table.rows(), index + 1)));
        });
    Table all = new Table();
    for (String name :
        Stream.concat(Stream.of("run"), tables.stream().flatMap(t -> t.names().stream()))
            .distinct()
            .toList()) {
      Stream<double[]> parts =
          tables.stream()
              .map(t -> t.has(name) ? t.column(name) : Vectors.filled(t.rows(), Double.NaN));
      all.with(name, parts.flatMapToDouble(Arrays::stream).toArray());
    }
    return all;
  }
}

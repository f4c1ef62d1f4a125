package org.relicmc.io.results;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Box;
import org.relicmc.inference.density.Density1D;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Region;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Table;
import org.relicmc.support.Workers;

/** The densities and contours of a corner plot, in the parameters' own units. */
public final class CornerFiles {
  /**
   * An ellipse in a logarithm is cut off at 1e-100 and 1e100, beyond which values would overflow.
   */
  private static final double LARGEST_LOGARITHM = 230;

  private CornerFiles() {}

  /** Writes each marginal, and the joint densities and contours of the corners. */
  public static void write(
      OutputFolder folder, Summary summary, List<Corner> corners, Workers workers) {
    Map<String, Marginal> marginals = new LinkedHashMap<>();
    Stream.concat(
            summary.entries().stream().map(Summary.Entry::marginal),
            corners.stream().flatMap(corner -> corner.marginals().stream()))
        .forEach(marginal -> marginals.putIfAbsent(marginal.variable().name(), marginal));
    Map<String, String> stems = stems(marginals.keySet());
    List<Runnable> files = new ArrayList<>();
    marginals.forEach(
        (name, marginal) -> {
          Density1D density = marginal.density();
          if (density != null) {
            files.add(
                () ->
                    writeDensity(folder, "corner/1d_" + stems.get(name) + ".csv", density.table()));
          }
        });
    List<Json> contours = new ArrayList<>();
    for (Corner corner : corners) {
      for (Corner.Joint joint : corner.joints()) {
        Density2D density = joint.density();
        files.add(
            () ->
                writeDensity(
                    folder,
                    "corner/2d_%s__%s.csv"
                        .formatted(
                            stems.get(density.first().name()), stems.get(density.second().name())),
                    density.table()));
        for (double mass : Density2D.MASSES) {
          contours.add(contour(density, mass, "posterior", density.region(mass)));
          corner
              .ellipse(joint, mass)
              .map(ellipse -> contour(density, mass, "fisher", ellipse.clippedTo(finite(density))))
              .ifPresent(contours::add);
        }
      }
    }
    files.add(() -> folder.write("corner/contours.json", out -> Json.write(contours, out)));
    workers.forEach(files.size(), f -> files.get(f).run());
  }

  private static void writeDensity(OutputFolder folder, String file, Table table) {
    folder.write(file, out -> Csv.write(table, NumberRows.ROUNDED, out));
  }

  /** For each name, a part of a file name that is safe, and distinct even where case is ignored. */
  private static Map<String, String> stems(Collection<String> names) {
    Map<String, String> stems = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (String name : names) {
      String plain = name.substring(0, Math.min(80, name.length())).replaceAll("[^\\w.-]", "_");
      String stem = plain;
      for (int copy = 2; !taken.add(stem.toLowerCase(Locale.ROOT)); copy++) {
        stem = plain + "-" + copy;
      }
      stems.put(name, stem);
    }
    return stems;
  }

  private static Box finite(Density2D density) {
    double x = density.first().logarithmic() ? LARGEST_LOGARITHM : Double.MAX_VALUE;
    double y = density.second().logarithmic() ? LARGEST_LOGARITHM : Double.MAX_VALUE;
    return new Box(-x, x, -y, y);
  }

  private static Json contour(Density2D density, double mass, String source, Region region) {
    return new Json()
        .put("x", density.first().name())
        .put("y", density.second().name())
        .put("mass", mass)
        .put("source", source)
        .put("paths", region.inUnitsOf(density.first(), density.second()).paths());
  }
}

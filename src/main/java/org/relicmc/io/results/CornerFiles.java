package org.relicmc.io.results;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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
import org.relicmc.io.text.Letters;
import org.relicmc.numerics.Table;
import org.relicmc.support.Workers;

/** The densities and contours of a corner plot, in the parameters' own units. */
public final class CornerFiles {
  /** An ellipse in a logarithm is cut off at 1e-100 and 1e100, lest values overflow. */
  private static final double LARGEST_LOGARITHM = 230;

  private CornerFiles() {}

  /** Writes each marginal, and the joint densities and contours of the corners. */
  public static void write(
      OutputFolder folder, Summary summary, List<Corner> corners, Workers workers) {
    Map<String, Marginal> marginals = new LinkedHashMap<>();
    Consumer<Marginal> add = found -> marginals.putIfAbsent(found.variable().name(), found);
    summary.entries().forEach(entry -> add.accept(entry.marginal()));
    corners.forEach(corner -> corner.marginals().forEach(add));
    Map<String, String> stems = stems(marginals.keySet());
    List<Runnable> files = new ArrayList<>();
    for (Marginal marginal : marginals.values()) {
      Density1D density = marginal.density();
      String stem = "1d_" + stems.get(marginal.variable().name());
      if (density != null) {
        files.add(() -> writeDensity(folder, stem, density.table()));
      }
    }
    List<Json> contours = new ArrayList<>();
    for (Corner corner : corners) {
      for (Corner.Joint joint : corner.joints()) {
        Density2D density = joint.density();
        String pair = stems.get(density.first().name()) + "__" + stems.get(density.second().name());
        files.add(() -> writeDensity(folder, "2d_" + pair, density.table()));
        for (double mass : Density2D.MASSES) {
          contours.add(contour(density, mass, "posterior", density.region(mass)));
          Optional<Region> ellipse =
              corner.ellipse(joint, mass).map(e -> e.clippedTo(finite(density)));
          ellipse.ifPresent(region -> contours.add(contour(density, mass, "fisher", region)));
        }
      }
    }
    files.add(() -> folder.write("corner/contours.json", out -> Json.write(contours, out)));
    workers.forEach(files.size(), f -> files.get(f).run());
  }

  private static void writeDensity(OutputFolder folder, String stem, Table table) {
    folder.write("corner/" + stem + ".csv", out -> Csv.write(table, NumberRows.ROUNDED, out));
  }

  /** For each name, a part of a file name that is safe, and distinct even where case is ignored. */
  private static Map<String, String> stems(Collection<String> names) {
    Map<String, String> stems = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (String name : names) {
      String spelled = Letters.spelled(name);
      String plain =
          spelled.substring(0, Math.min(80, spelled.length())).replaceAll("[^\\w.-]", "_");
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

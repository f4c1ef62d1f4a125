package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.Numbers;

/** Sensitivity curves as columns, each with its convention. */
public final class SensitivityTable {
  public static final String STRAIN = "_strain";
  public static final String OMEGA = "_omega";
  public static final String POWER_LAW = "power_law_integrated";
  public static final String UNDER_FOREGROUNDS = "background_" + POWER_LAW;

  private final Cosmology cosmology;
  private final double[] hz;
  private final Table table = new Table();

  private SensitivityTable(Sensitivity curves) {
    this.cosmology = curves.cosmology();
    this.hz = curves.hz();
  }

  public static Table of(Sensitivity curves) {
    SensitivityTable columns = new SensitivityTable(curves);
    columns.table.with("frequency", "Hz", curves.hz());
    curves
        .channels()
        .forEach((name, channel) -> columns.addChannel(name.replace('-', '_'), channel));
    curves.pairs().forEach(columns::addOverlap);
    curves
        .pairLevel()
        .ifPresent(
            level ->
                columns.addLevel(
                    "pair",
                    "sqrt(S_n1 S_n2) / (|R12| sqrt(T df)) with df = f/10, taken at f: the paper's"
                        + " effective sensitivity, which omits the 2 of SNR^2 = 2 T df (...)",
                    level));
    String envelope =
        "the envelope of the power laws of slope -10 to 10 in Omega that this data set sees at SNR "
            + Numbers.brief(curves.threshold())
            + ", for a weak signal";
    curves
        .backgroundLevel()
        .ifPresent(
            level ->
                columns.addLevel(
                    UNDER_FOREGROUNDS,
                    envelope + " and with the foregrounds known and counted as noise",
                    level));
    columns.addLevel(POWER_LAW, envelope + " and with no foreground", curves.powerLawLevel());
    curves
        .skyLevels()
        .forEach(
            (name, level) ->
                columns.addLevel(
                    name,
                    "the injected S_h" + name.replace("signal", "").replace("_", " of the "),
                    level));
    return columns.table;
  }

  private void addChannel(String name, Channel channel) {
    double[] noise = channel.noise();
    table.with(
        name + "_response",
        "R: the sky average of |F+|^2 + |Fx|^2, both polarisations summed",
        channel.response());
    table.with(
        name + "_noise",
        "S_n in 1/Hz, one-sided, at the output, where the total power is S_n + R S_h",
        noise);
    addLevel(
        name,
        "S_n / R, with no factor for observing time",
        Vectors.of(hz.length, i -> noise[i] / channel.response()[i]));
  }

  private void addLevel(String name, String meaning, double[] strainPower) {
    table.with(
        name + STRAIN,
        "in 1/sqrt(Hz), the square root of " + meaning,
        Vectors.map(strainPower, Math::sqrt));
    table.with(
        name + OMEGA,
        "Omega (not h^2 Omega) = 4 pi^2 f^3 / (3 H0^2) times %s; H0 = %s"
            .formatted(meaning, Numbers.exact(cosmology.hubbleKmPerSecondPerMpc())),
        Vectors.of(hz.length, i -> strainPower[i] / cosmology.strainPowerPerOmega(hz[i])));
  }

  private void addOverlap(String name, Pair pair) {
    table.with(
        name + "_r12",
        "R12: the sky average of the product of the two responses, both polarisations summed,"
            + " signed",
        pair.crossResponse());
    table.with(
        name + "_gamma", "gamma = R12 / " + Numbers.brief(pair.overlapUnit()), pair.overlap());
  }

  /** What a reader calls a curve. */
  public static String caption(String stem, Table curves) {
    if (stem.equals(UNDER_FOREGROUNDS)) {
      return POWER_LAW + ", under the foregrounds";
    }
    return stem.equals(POWER_LAW) && curves.has(UNDER_FOREGROUNDS + OMEGA)
        ? stem + ", if there were none"
        : stem;
  }

  /** The lowest point of each curve. */
  public static TextTable best(Table curves) {
    TextTable table =
        new TextTable("curve", "least strain [1/√Hz]", "at [Hz]", "least Ω", "at [Hz]");
    for (String name : curves.names()) {
      if (name.endsWith(STRAIN) && !name.startsWith("signal")) {
        String stem = name.substring(0, name.length() - STRAIN.length());
        List<String> row = new ArrayList<>(List.of(caption(stem, curves)));
        for (double[] curve : List.of(curves.column(name), curves.column(stem + OMEGA))) {
          int least = Vectors.indexOfMax(Vectors.map(curve, value -> -value));
          row.addAll(
              List.of(
                  Numbers.significant(curve[least], 3),
                  Numbers.significant(curves.column("frequency")[least], 3)));
        }
        table.rows().add(row);
      }
    }
    return table;
  }
}

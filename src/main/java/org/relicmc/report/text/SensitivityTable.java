package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.detector.Channel;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.Numbers;

/** Sensitivity curves as columns, each with its convention. */
public final class SensitivityTable {
  public static final String STRAIN = "_strain";
  public static final String OMEGA = "_omega";
  public static final String H2_OMEGA = "_h2_omega";
  public static final String NETWORK = "network";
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
    curves.channels().forEach((name, channel) -> columns.addChannel(stem(name), channel));
    curves.overlaps().forEach((name, overlap) -> columns.addOverlap(stem(name), overlap));
    String effective =
        curves.ofNetwork()
            ? "1 / sqrt(T df sum of R12^2 / (S_n1 S_n2) over the pairs)"
            : "sqrt(S_n1 S_n2) / (|R12| sqrt(T df))";
    String convention =
        " with df = f/10, taken at f: the paper's effective sensitivity, which omits the 2 of"
            + " SNR^2 = 2 T df (...)";
    String pair = curves.ofNetwork() ? NETWORK : Sensitivity.PAIR;
    curves.pairLevel().ifPresent(level -> columns.addLevel(pair, effective + convention, level));
    String envelope =
        "the envelope of the power laws of slope -10 to 10 in Omega that this data set sees at SNR "
            + Numbers.brief(curves.threshold())
            + ", for a weak signal";
    String known = envelope + " and with the foregrounds known and counted as noise";
    curves.backgroundLevel().ifPresent(level -> columns.addLevel(UNDER_FOREGROUNDS, known, level));
    columns.addLevel(POWER_LAW, envelope + " and with no foreground", curves.powerLawLevel());
    for (var level : curves.signalLevels().entrySet()) {
      String part = level.getKey().replace("signal", "").replace("_", " of the ");
      columns.addLevel(level.getKey(), "the injected S_h" + part, level.getValue());
    }
    return columns.table;
  }

  /** What the columns of a channel or an overlap start with. */
  public static String stem(String name) {
    return name.replace('-', '_');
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
    double[] level = Vectors.of(hz.length, i -> noise[i] / channel.response()[i]);
    addLevel(name, "S_n / R, with no factor for observing time", level);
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
    table.with(
        name + H2_OMEGA,
        "h^2 times " + name + OMEGA + ", with h = H0 / (100 km/s/Mpc)",
        Vectors.map(table.column(name + OMEGA), omega -> omega * cosmology.littleHSquared()));
  }

  private void addOverlap(String name, Sensitivity.Overlap overlap) {
    table.with(
        name + "_r12",
        "R12: the sky average of the product of the two responses, both polarisations summed,"
            + " signed",
        overlap.response());
    table.with(name + "_gamma", "gamma = R12 / " + overlap.divisor(), overlap.gamma());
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
        new TextTable(
            "curve", "least strain [1/√Hz]", "at [Hz]", "least Ω", "at [Hz]", "least h²Ω");
    for (String name : curves.names()) {
      if (name.endsWith(STRAIN) && !name.startsWith("signal_")) {
        String stem = name.substring(0, name.length() - STRAIN.length());
        List<String> row = new ArrayList<>();
        for (double[] curve : List.of(curves.column(name), curves.column(stem + OMEGA))) {
          int least = Vectors.indexOfMax(Vectors.map(curve, value -> -value));
          row.add(Numbers.significant(curve[least], 3));
          row.add(Numbers.significant(curves.column("frequency")[least], 3));
        }
        row.add(Numbers.significant(Vectors.min(curves.column(stem + H2_OMEGA)), 3));
        table.add(caption(stem, curves), row);
      }
    }
    return table;
  }
}

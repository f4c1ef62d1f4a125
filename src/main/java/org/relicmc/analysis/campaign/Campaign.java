package org.relicmc.analysis.campaign;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Truth;
import org.relicmc.support.Numbers;
import org.relicmc.support.Stopped;

/** Many independent runs, one row each. A row depends only on the settings and its index. */
public interface Campaign {
  String OK = "ok";
  String UNCONVERGED = "unconverged";
  String FAILED = "failed";

  /** The default ESS of each run. */
  long DEFAULT_ESS = 2000;

  /** The default annealing population of each run. */
  int DEFAULT_POPULATION = 128;

  /**
   * The default walkers for up to so many parameters. With more, 50 autocorrelation times would
   * give thrice the ESS.
   */
  int FEW_WALKERS = 16;

  int FEW_PARAMETERS = 4;

  /** The last column, where there are foregrounds. Rows of release 0.1.0 lack it. */
  String BACKGROUND_SNR = "background_snr";

  Experiment experiment();

  int size();

  /** The truth of one run. */
  Truth truth(int index);

  /** The columns that follow index, status and reason. */
  List<String> resultColumns();

  /** Does one run, filling in its cells as they become known, and last its status. */
  void fill(int index, Row row);

  /**
   * The truths of its first run, its last and two between, each under the words that say which it
   * is.
   */
  default Map<String, Truth> someTruths() {
    Map<String, Truth> truths = new LinkedHashMap<>();
    IntStream.range(0, 4)
        .map(k -> k * (size() - 1) / 3)
        .forEach(index -> truths.put("in the run with the index " + index, truth(index)));
    return truths;
  }

  /** The free parameters that have a true value. */
  default List<Variable> withTrueValue() {
    Values known = truth(0).withDefined();
    return experiment().hypothesis().variables().stream()
        .filter(variable -> known.has(variable.name()))
        .toList();
  }

  default List<String> columns() {
    Stream<String> results = Stream.concat(resultColumns().stream(), laterColumns().stream());
    return Stream.concat(Stream.of("index", "status", "reason"), results).toList();
  }

  /** The last columns, which follow from the truth alone, and so can be added to a stored row. */
  default List<String> laterColumns() {
    return experiment().separatesBackground() ? List.of(BACKGROUND_SNR) : List.of();
  }

  /** A row with its later columns filled in. */
  default Row completed(int index, Row row) {
    return laterColumns().isEmpty()
        ? row
        : row.put(BACKGROUND_SNR, experiment().backgroundSnr(truth(index)));
  }

  /** The row of one run. A failure is a row that says why. */
  default Row run(int index) {
    Row row = new Row(new HashMap<>()).put("index", index);
    try {
      fill(index, completed(index, row));
      return row;
    } catch (Stopped e) {
      throw e;
    } catch (RuntimeException e) {
      return row.judged(FAILED, Objects.toString(e.getMessage(), e.toString()));
    }
  }

  /** Cells by column; a missing one is empty, or NaN. */
  record Row(Map<String, String> cells) {
    Row put(String column, String text) {
      cells.put(column, text.replaceAll("\\R", " "));
      return this;
    }

    Row put(String column, double value) {
      return put(column, Double.isFinite(value) ? Numbers.exact(value) : "");
    }

    Row judged(String status, String reason) {
      return put("status", status).put("reason", reason);
    }

    /** Sets the status by whether some chains have converged. */
    void judged(Chains chains) {
      judged(chains.converged() ? OK : UNCONVERGED, String.join("; ", chains.shortfalls()));
    }

    public String text(String column) {
      return cells.getOrDefault(column, "");
    }

    public double number(String column) {
      return text(column).isEmpty() ? Double.NaN : Double.parseDouble(text(column));
    }

    public boolean ok() {
      return text("status").equals(OK);
    }
  }
}

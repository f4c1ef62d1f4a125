package org.relicmc.input;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.relicmc.support.InputException;

/**
 * The files of a time series, whose columns stand side by side.
 *
 * @param notes tells the user how they were read
 * @param used records the numbers that the run takes from them, by which runs are told apart
 */
public record SeriesSource(
    List<SeriesFile> files, Consumer<String> notes, Consumer<List<double[]>> used, Effort effort) {
  public String name() {
    return files.stream().map(SeriesFile::name).collect(Collectors.joining(" and "));
  }

  public InputException error(String cause) {
    return InputException.in(name(), cause);
  }

  /** A meter for a task of so many steps. */
  public Effort.Meter meter(String task, long steps) {
    return effort.meters().apply(task, steps);
  }

  public void note(String message) {
    notes.accept(name() + ": " + message);
  }
}

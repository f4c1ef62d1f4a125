package org.relicmc.io.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.relicmc.input.DataFile;
import org.relicmc.input.TableRows;

/**
 * A file of numbers on disk.
 *
 * @param used is given the numbers that are taken from it
 */
public record TableFile(Path path, Consumer<String> notes, Consumer<List<double[]>> used)
    implements DataFile {
  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public TableRows open() {
    return TableReader.open(path);
  }

  @Override
  public Map<String, double[]> arrays(Set<String> names) {
    return NumpyArchive.read(path, names);
  }

  @Override
  public void note(String message) {
    notes.accept(message);
  }

  @Override
  public void use(List<double[]> columns) {
    used.accept(columns);
  }
}

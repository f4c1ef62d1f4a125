package org.relicmc.io.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.input.DataFile;
import org.relicmc.input.NumericArray;
import org.relicmc.input.TableRows;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.Limits;

/**
 * A file of numbers on disk.
 *
 * @param used is given the numbers that are taken from it
 */
public record TableFile(
    Path path, Consumer<String> notes, Consumer<String> warnings, Consumer<List<double[]>> used)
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
    return NumpyFile.readArchive(path, names);
  }

  @Override
  public List<NumericArray> arrayFiles(List<String> names) {
    if (!Files.isDirectory(path)) {
      throw error(
          "this must be the folder that holds " + String.join(", ", names) + ", and not a file");
    }
    List<String> missing =
        names.stream().filter(name -> !Files.exists(path.resolve(name))).toList();
    if (!missing.isEmpty()) {
      String inner = String.join(", ", foldersWith(missing.get(0)));
      String advice = inner.isEmpty() ? "" : "; name one of the folders in it: " + inner;
      throw error("the folder lacks " + String.join(", ", missing) + advice);
    }
    return names.stream().map(name -> NumpyFile.read(path.resolve(name))).toList();
  }

  private List<String> foldersWith(String name) {
    try (Stream<Path> inner = Files.list(path)) {
      Stream<Path> folders = inner.filter(folder -> Files.exists(folder.resolve(name)));
      return folders.map(folder -> String.valueOf(folder.getFileName())).sorted().toList();
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  @Override
  public Optional<String> stated(String key) {
    Pattern statement =
        Pattern.compile("[#%]\\s*" + key + "\\s*[:=]\\s*(\\w+(-\\d+)?)", Pattern.CASE_INSENSITIVE);
    try (TextFile file = TextFile.open(path, Limits.TABLE_BYTES)) {
      return Stream.generate(() -> Line.next(file))
          .takeWhile(Objects::nonNull)
          .filter(Line::comment)
          .flatMap(line -> statement.matcher(line.text()).results())
          .map(found -> found.group(1).toLowerCase(Locale.ROOT))
          .findFirst();
    }
  }

  @Override
  public void note(String message) {
    notes.accept(message);
  }

  @Override
  public void warn(String message) {
    warnings.accept(name() + ": " + message);
  }

  @Override
  public void use(List<double[]> columns) {
    used.accept(columns);
  }
}

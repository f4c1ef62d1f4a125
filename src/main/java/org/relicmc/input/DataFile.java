package org.relicmc.input;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.relicmc.support.InputException;

/** A file of numbers that a key names. */
public interface DataFile {
  /** The file's path, as messages give it. */
  String name();

  /** Opens it as a text table. */
  TableRows open();

  /** Reads the file as a NumPy archive, and gives its vectors that have these names. */
  Map<String, double[]> arrays(Set<String> names);

  /** The named .npy files of the folder that it must be. */
  List<NumericArray> arrayFiles(List<String> names);

  /** The word that a comment of the form {@code # key: word} gives, anywhere in a text table. */
  Optional<String> stated(String key);

  /** Tells the user how it was read. */
  void note(String message);

  /** Warns that it may not hold what the run takes it for. The message follows its name. */
  void warn(String message);

  /** Records the numbers that the run takes from it, by which runs are told apart. */
  void use(List<double[]> columns);

  /** An error in the file as a whole. */
  default InputException error(String cause) {
    return InputException.in(name(), cause);
  }

  /** An error at a line, or with line 0 in the file as a whole. */
  default InputException error(long line, String cause) {
    return InputException.at(name(), line, cause);
  }
}

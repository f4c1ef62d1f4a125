package org.relicmc.io.runfile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.relicmc.io.text.TextFile;

/**
 * A file among a run's settings.
 *
 * @param member the data set in it that is meant, or an empty string
 * @param digest of the numbers in it, so that neither its place nor its layout is a difference
 */
record InputFile(Path path, String member, String digest, boolean carried) {
  private static final String FOLDER = "inputs";

  /** The same file as a part of the model, of which an output folder keeps a copy if so asked. */
  InputFile carried(boolean asked) {
    return new InputFile(path, member, digest, asked || path.endsWith(copyName()));
  }

  /** The name of that copy, which is also that of a copy of the copy. */
  String copyName() {
    String mark = digest.substring(digest.length() - 8) + "-";
    String name = String.valueOf(path.getFileName()).replaceAll("[^\\w.-]", "_");
    return FOLDER
        + "/"
        + (name.startsWith(mark) ? "" : mark)
        + name
        + (name.contains(".") ? "" : ".txt");
  }

  static InputFile of(Path path, List<double[]> columns) {
    long hash = 0;
    for (double[] column : columns) {
      for (double value : column) {
        hash =
            (Long.rotateLeft(hash, 23) ^ Double.doubleToLongBits(value)) * 0x9E3779B97F4A7C15L + 1;
      }
    }
    try {
      return new InputFile(
          path.toRealPath(), "", "data " + HexFormat.of().toHexDigits(hash), false);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  InputFile inside(String name) {
    return new InputFile(path, name, digest, carried);
  }

  /** As a run file names it. */
  String written() {
    return member.isEmpty() ? path.toString() : path + ":" + member;
  }
}

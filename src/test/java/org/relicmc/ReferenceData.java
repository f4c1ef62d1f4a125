package org.relicmc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** Published files, in the folder that the property {@code reference.data} names. */
public final class ReferenceData {
  private ReferenceData() {}

  /** The path of a file; the calling test is skipped when no folder is named. */
  public static Path path(String name) {
    String folder = System.getProperty("reference.data", "");
    Assumptions.assumeFalse(folder.isBlank(), "reference.data is not set");
    return Path.of(folder).toAbsolutePath().resolve(name);
  }

  public static List<double[]> rows(String name) throws IOException {
    return Files.readAllLines(path(name)).stream()
        .filter(line -> !line.isBlank())
        .map(
            line ->
                Arrays.stream(line.trim().split("\\s+")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}

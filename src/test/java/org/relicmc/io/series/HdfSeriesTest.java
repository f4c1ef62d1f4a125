package org.relicmc.io.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.input.SeriesFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** Files that the HDF5 library wrote, by layouts.py beside them. */
class HdfSeriesTest {
  private static final Path FOLDER = Path.of("src/test/resources/series");

  private static double[] read(Path path, String member) {
    double[][] columns = new double[4][40];
    try (SeriesFile.Rows rows =
        SeriesFiles.open(path, member, note -> {}).open(new int[] {0, 1, 2, 3})) {
      assertThat(rows.read(columns, 40)).isEqualTo(40);
    }
    return Arrays.stream(columns).flatMapToDouble(Arrays::stream).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "layouts.h5, plain",
    "layouts.h5, fixed",
    "layouts.h5, roomy",
    "layouts.h5, growable",
    "layouts.h5, roomy_growable",
    "layouts.h5, tree",
    "layouts.h5, packed",
    "links.h5, to_plain",
    "links.h5, to_growable"
  })
  void everyStorageGivesTheSameNumbers(String file, String member) {
    assertThat(read(FOLDER.resolve(file), member)).isEqualTo(Vectors.of(160, i -> i + 1));
  }

  @Test
  void unwrittenChunksHoldTheFillValue() {
    assertThat(read(FOLDER.resolve("layouts.h5"), "holed"))
        .isEqualTo(Vectors.of(160, i -> i % 40 / 10 == 1 ? Double.NaN : i + 1));
  }

  @Test
  void aUserBlockHidesNoFileOfAnotherName(@TempDir Path folder) throws IOException {
    Path copy = Files.copy(FOLDER.resolve("layouts.h5"), folder.resolve("series.mat"));
    assertThat(read(copy, "plain")).startsWith(1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "skipping, skips one of its filters",
    "virtual/x, Virtual storage",
    "external/x, External Data"
  })
  void whatCannotBeReadIsRefusedWithItsCause(String member, String cause) {
    assertThatThrownBy(() -> read(FOLDER.resolve("links.h5"), member))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(cause, "plain data set");
  }
}

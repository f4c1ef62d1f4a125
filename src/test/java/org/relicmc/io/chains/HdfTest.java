package org.relicmc.io.chains;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.Vectors;

class HdfTest {
  /** h5py wrote 1 to 160 in 4 rows of 40, in data sets that have room to grow. */
  @ParameterizedTest
  @ValueSource(strings = {"plain", "roomy", "growable", "roomy_growable", "tree", "packed"})
  void stepsKeepTheirOrderUnderEveryIndexOfChunks(String name) {
    try (HdfFile file = new HdfFile(Path.of("src/test/resources/series/layouts.h5"))) {
      assertThat(Hdf.steps(file.getDatasetByPath(name), 4, 2)[0])
          .containsExactly(Vectors.of(160, i -> i + 1));
    }
  }
}

package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Everything that a frozen release offered is still there. Its jar made its list; never edit that.
 */
class ReleasedInterfaceTest {
  private static void assertKept(String kind, Set<String> now) throws IOException {
    for (Path release : Inventory.RELEASES) {
      List<String> released =
          Inventory.stored(release).stream().filter(fact -> fact.startsWith(kind + " ")).toList();
      assertThat(released).isNotEmpty();
      assertThat(released.stream().filter(fact -> !now.contains(fact)))
          .as("what has gone since %s", release.getFileName())
          .isEmpty();
    }
  }

  @Test
  void everyCommandAndFlag() throws IOException {
    assertKept("command", Inventory.flags());
  }

  @Test
  void everyMethodOfTheLibrary() throws IOException {
    assertKept("method", Inventory.methods());
  }

  /**
   * The stored run files use every key and every choice, and a key that is not read is an error.
   */
  @Test
  @Tag("slow")
  void everyRunFileKeyAndOutputField(@TempDir Path work) throws IOException {
    assertKept("output", Inventory.outputs(work));
  }
}

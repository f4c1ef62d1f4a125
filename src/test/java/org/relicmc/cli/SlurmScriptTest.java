package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** runs/campaign.sbatch, with Slurm's variables set by hand and echo in place of the program. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class SlurmScriptTest {
  @TempDir Path folder;

  private Cli.Result task(int id, int least, int most, int count) throws Exception {
    return Cli.finish(
        Cli.start(
            "env",
            "RELICMC=echo",
            "SLURM_ARRAY_TASK_ID=" + id,
            "SLURM_ARRAY_TASK_MIN=" + least,
            "SLURM_ARRAY_TASK_MAX=" + most,
            "SLURM_ARRAY_TASK_COUNT=" + count,
            "sh",
            "runs/campaign.sbatch",
            folder.resolve("a b"),
            "calibrate"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aTaskThatIsSubmittedAgainIsTheSameShard(int first) throws Exception {
    assertThat(task(first, first, first + 3, 4).succeeded().out()).contains("--shard 1/4");
    assertThat(task(first + 1, first + 1, first + 1, 1).succeeded().out())
        .contains("--shard 2/4", "shard-2-of-4");
    task(9, 9, 9, 1).refused("not of the array");
  }

  @Test
  void aPartOfAnArrayNeedsAnEarlierShard() throws Exception {
    task(2, 2, 2, 1).refused("RELICMC_ARRAY");
    task(3, 1, 3, 2).refused("no gaps");
    Files.createDirectories(folder.resolve("a b/shard-1-of-4"));
    assertThat(task(2, 2, 2, 1).succeeded().out()).contains("--shard 2/4");
  }
}

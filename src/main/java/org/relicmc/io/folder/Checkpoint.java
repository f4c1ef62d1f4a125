package org.relicmc.io.folder;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.support.InputException;

/** The saved state of a run: a mark, the format, the state, and a CRC-32 of all that. */
public final class Checkpoint {
  public static final String FILE = "checkpoint.bin";

  private static final byte[] MARK = "relicmc checkpoint\n".getBytes(StandardCharsets.US_ASCII);

  private final OutputFolder folder;
  private final Path path;

  public Checkpoint(OutputFolder folder) {
    this.folder = folder;
    this.path = folder.claim(FILE);
  }

  public void save(PosteriorRun run) {
    folder.replace(
        FILE,
        out -> {
          CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
          DataOutputStream data = new DataOutputStream(checked);
          data.write(MARK);
          data.writeInt(Scheduler.FORMAT);
          run.write(data);
          data.writeLong(checked.getChecksum().getValue());
        });
  }

  /** Restores the saved state, if there is one. */
  public boolean restore(PosteriorRun run) {
    if (!Files.exists(path)) {
      return false;
    }
    try {
      verify();
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
        in.skipNBytes(MARK.length);
        run.read(in, in.readInt());
      }
      return true;
    } catch (IOException e) {
      throw damaged();
    }
  }

  private void verify() throws IOException {
    try (CheckedInputStream checked =
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(path), 1 << 16), new CRC32());
        DataInputStream in = new DataInputStream(checked)) {
      if (!Arrays.equals(in.readNBytes(MARK.length), MARK)) {
        throw damaged();
      }
      int format = in.readInt();
      if (format < 1 || format > Scheduler.FORMAT) {
        throw InputException.in(
            path,
            "this is a checkpoint of format "
                + format
                + ", and this relicmc reads those up to "
                + Scheduler.FORMAT
                + "; use a newer relicmc");
      }
      in.skipNBytes(Files.size(path) - MARK.length - Integer.BYTES - Long.BYTES);
      long computed = checked.getChecksum().getValue();
      if (in.readLong() != computed) {
        throw damaged();
      }
    }
  }

  private InputException damaged() {
    return InputException.in(
        path,
        "the checkpoint is damaged; run without --resume to start again, which gives the same"
            + " results");
  }
}

package org.relicmc.io.folder;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.relicmc.analysis.Pilots;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.support.InputException;

/**
 * The saved state of a run: a mark, the format, its pilots' findings, the sampler's state, and a
 * CRC-32 of all that.
 */
public final class Checkpoint {
  public static final String FILE = "checkpoint.bin";

  private static final byte[] MARK = "relicmc checkpoint\n".getBytes(StandardCharsets.US_ASCII);

  private final OutputFolder folder;
  private final Path path;
  private final Pilots pilots;

  /** The checkpoint in a folder, of the run that has these pilots. */
  public Checkpoint(OutputFolder folder, Pilots pilots) {
    this.pilots = pilots;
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
          pilots.write(data);
          run.write(data);
          data.writeLong(checked.getChecksum().getValue());
        });
  }

  public boolean exists() {
    return Files.exists(path);
  }

  /** Makes the run from its pilots, with what they found and in the saved state if there is one. */
  public PosteriorRun restore(Function<Pilots, PosteriorRun> begin) {
    if (!exists()) {
      return begin.apply(pilots);
    }
    try {
      verify();
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
        in.skipNBytes(MARK.length);
        int format = in.readInt();
        pilots.read(in, format);
        PosteriorRun run = begin.apply(pilots);
        run.read(in, format);
        return run;
      }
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

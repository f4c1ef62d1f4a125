package org.relicmc.io.folder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.relicmc.support.InputException;
import org.relicmc.support.RunFailure;

/** The lock by which one process at a time writes to a folder. */
record FolderLock(FileChannel channel) implements Closeable {
  private static final String FILE = ".lock";

  /** Locks a folder, making it if need be. */
  static FolderLock acquire(Path folder) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw InputException.in(folder, "this is a file, and --out needs a folder");
    }
    Path file = Files.createDirectories(folder).resolve(FILE);
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock(channel)) {
      channel.close();
      throw new RunFailure(
          folder + " is in use by another relicmc process; wait for it, or choose another --out");
    }
    return new FolderLock(channel);
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      // Some cluster file systems have no locks; refusing to run there would help nobody.
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}

package org.relicmc.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * A gzip stream that must end where its file does. The JDK checks each member's CRC, but takes a
 * later member whose start is damaged for the end of the file.
 */
final class WholeGzip extends GZIPInputStream {
  private final Path path;

  WholeGzip(Path path, InputStream in) throws IOException {
    super(in, 1 << 16);
    this.path = path;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    if (count < 0 && Files.isRegularFile(path)) {
      try (FileChannel file = FileChannel.open(path)) {
        // A member ends with its length, modulo 2^32.
        ByteBuffer last = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        if (file.read(last, file.size() - Integer.BYTES) < Integer.BYTES
            || last.getInt(0) != (int) inf.getBytesWritten()) {
          throw new ZipException("it goes on after its last whole part");
        }
      }
    }
    return count;
  }
}

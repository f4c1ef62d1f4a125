package org.relicmc.io.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/**
 * Reads a text file line by line, however it was saved: gzipped or not; UTF-8, UTF-16 or
 * Windows-1252; with or without a byte-order mark; with any line ending.
 */
public final class TextFile implements AutoCloseable {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final Path path;
  private final long mostCharacters;
  private final Reader reader;
  private final boolean bytewise;
  private final char[] buffer = new char[1 << 16];
  private int position;
  private int filled;
  private long characters;
  private long line;
  private boolean afterReturn;
  private boolean terminated = true;

  private TextFile(Path path, long mostCharacters, InputStream in) throws IOException {
    this.path = path;
    this.mostCharacters = mostCharacters;
    byte[] head = peek(in, 4);
    Charset charset = StandardCharsets.ISO_8859_1;
    if (head.length >= 2
        && ((head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) || (head[0] != 0 && head[1] == 0))) {
      charset = StandardCharsets.UTF_16LE;
    } else if (head.length >= 2
        && ((head[0] == (byte) 0xFE && head[1] == (byte) 0xFF) || (head[0] == 0 && head[1] != 0))) {
      charset = StandardCharsets.UTF_16BE;
    }
    this.bytewise = charset.equals(StandardCharsets.ISO_8859_1);
    this.reader = new InputStreamReader(in, charset);
  }

  /** Opens a file that may hold this many characters once decompressed. */
  public static TextFile open(Path path, long mostCharacters) {
    try {
      if (Files.isDirectory(path)) {
        throw InputException.in(path, "this is a folder, not a file");
      } else if (Files.size(path) > 2 * mostCharacters) {
        throw tooLarge(path, mostCharacters);
      }
      InputStream in = bytes(path);
      try {
        return new TextFile(path, mostCharacters, in);
      } catch (IOException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** The bytes of a file, decompressed if it is gzipped. */
  public static InputStream bytes(Path path) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(path), 1 << 16);
    try {
      boolean gzip = Arrays.equals(peek(in, 2), new byte[] {0x1F, (byte) 0x8B});
      return gzip ? new BufferedInputStream(new WholeGzip(path, in)) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The first eight bytes of a file, one to a character, by which a binary format is known. */
  public static String signature(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(8), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** The whole of a small file, with its lines ended by line feeds. */
  public static String read(Path path) {
    StringBuilder text = new StringBuilder();
    try (TextFile file = open(path, Limits.SETTINGS_BYTES)) {
      for (String next = file.readLine(); next != null; next = file.readLine()) {
        text.append(next).append('\n');
      }
    }
    return text.toString();
  }

  /** An input error that says in plain words why a file cannot be read. */
  public static InputException unreadable(Path path, IOException e) {
    String cause =
        e instanceof NoSuchFileException
            ? "no such file"
            : e instanceof AccessDeniedException
                ? "permission denied"
                : e instanceof EOFException
                    ? "the file is cut short"
                    : e instanceof ZipException
                        ? "the compressed file is damaged: " + e.getMessage()
                        : "cannot be read: " + e.getMessage();
    return InputException.in(path, cause);
  }

  private static InputException tooLarge(Path path, long most) {
    return InputException.in(path, "larger than the limit of " + (most >> 20) + " MiB of text");
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] head = in.readNBytes(count);
    in.reset();
    return head;
  }

  /** The next line without its ending, or null after the last. */
  public @Nullable String readLine() {
    String text = "";
    int bits = 0;
    boolean ended = false;
    while (!ended && fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < filled
          && buffer[position] != '\n'
          && buffer[position] != '\r'
          && buffer[position] != 0) {
        bits |= buffer[position++];
      }
      text = text.concat(new String(buffer, start, position - start));
      if (text.length() > Limits.LINE_CHARACTERS) {
        throw InputException.at(
            path,
            line + 1,
            "the line is longer than the limit of " + Limits.LINE_CHARACTERS + " characters");
      } else if (position < filled) {
        if (buffer[position] == 0) {
          throw InputException.at(path, line + 1, "this is not text: it holds a zero byte");
        }
        afterReturn = buffer[position++] == '\r';
        ended = true;
      }
    }
    if (!ended && text.isEmpty()) {
      return null;
    }
    terminated = ended;
    line++;
    return bits < 0x80
        ? text
        : (bytewise ? decode(text) : text)
            .replace("\uFEFF", "")
            .replace('\u00A0', ' ')
            .replace('\u202F', ' ');
  }

  /** UTF-8 where the bytes are valid as that, which Windows-1252 text all but never is. */
  private static String decode(String bytesAsText) {
    byte[] bytes = bytesAsText.getBytes(StandardCharsets.ISO_8859_1);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, WINDOWS);
    }
  }

  private boolean fill() {
    if (position == filled) {
      try {
        filled = Math.max(0, reader.read(buffer));
      } catch (IOException e) {
        throw unreadable(path, e);
      }
      position = 0;
      characters += filled;
      if (characters > mostCharacters) {
        throw tooLarge(path, mostCharacters);
      }
    }
    return position < filled;
  }

  /** The number of the line last read. */
  public long line() {
    return line;
  }

  /** Whether the line last read had an ending. */
  public boolean terminated() {
    return terminated;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** Text without control characters, which a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}

package org.relicmc.io.folder;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.Delimiter;
import org.relicmc.support.InputException;

/** A campaign's rows on disk. They are appended as they finish, and put in order at the end. */
public final class Ledger implements AutoCloseable {
  private final Path path;
  private final List<String> columns;
  private final FileChannel channel;

  /** Opens a file for appending. A last line that a crash cut short is dropped. */
  public Ledger(Path path, List<String> columns) {
    this.path = path;
    this.columns = columns;
    try {
      this.channel =
          FileChannel.open(
              path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
      long end = channel.size();
      ByteBuffer last = ByteBuffer.allocate(1);
      while (end > 0 && channel.read(last.clear(), end - 1) == 1 && last.get(0) != '\n') {
        end--;
      }
      channel.truncate(end).position(end);
    } catch (IOException e) {
      throw OutputFolder.failure(path, e);
    }
    if (path.toFile().length() == 0) {
      appendLine(columns);
    }
  }

  public void append(Campaign.Row row) {
    appendLine(columns.stream().map(row::text).toList());
  }

  private synchronized void appendLine(List<String> cells) {
    try {
      ByteBuffer bytes = StandardCharsets.UTF_8.encode(Csv.line(cells));
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      throw OutputFolder.failure(path, e);
    }
  }

  /** Where the rows of some files are, by index. It holds no row's text. */
  public static final class Index {
    private final List<Path> files;
    private final Campaign campaign;
    private final List<String> columns;
    private final int[] file;
    private final long[] offset;

    /** Finds the whole rows of a campaign, and refuses any that are not its own. */
    public Index(List<Path> files, Campaign campaign) {
      this.files = files;
      this.campaign = campaign;
      this.columns = campaign.columns();
      this.file = new int[campaign.size()];
      this.offset = new long[campaign.size()];
      for (int f = 0; f < files.size(); f++) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(files.get(f)))) {
          scan(f, in);
        } catch (IOException e) {
          throw InputException.in(files.get(f), "cannot be read: " + e);
        }
      }
    }

    private void scan(int f, InputStream in) throws IOException {
      long at = 0;
      long line = 1;
      for (byte[] bytes = wholeLine(in); bytes.length > 0; bytes = wholeLine(in), line++) {
        List<String> cells = cells(bytes);
        int index = cells.get(0).matches("\\d{1,9}") ? Integer.parseInt(cells.get(0)) : file.length;
        boolean whole =
            cells.size() == columns.size()
                || cells.size() == columns.size() - campaign.laterColumns().size();
        if (!whole
            || (line == 1
                ? !cells.equals(columns.subList(0, cells.size()))
                : index >= file.length || has(index))) {
          throw InputException.at(
              files.get(f), line, "this line does not belong to the campaign, or is there twice");
        } else if (line > 1) {
          file[index] = f;
          offset[index] = at;
        }
        at += bytes.length;
      }
    }

    public boolean has(int index) {
      return offset[index] > 0;
    }

    /** Writes the header, and the rows in order. */
    public void writeSorted(OutputStream out) throws IOException {
      out.write(Csv.line(columns).getBytes(StandardCharsets.UTF_8));
      for (int index = 0; index < file.length; index++) {
        if (has(index)) {
          try (FileChannel source = FileChannel.open(files.get(file[index]))) {
            out.write(
                completed(
                    index,
                    wholeLine(
                        new BufferedInputStream(
                            Channels.newInputStream(source.position(offset[index])), 1024))));
          }
        }
      }
    }

    private static List<String> cells(byte[] line) {
      return Delimiter.COMMA.split(new String(line, StandardCharsets.UTF_8).stripTrailing());
    }

    /** A stored row with any columns that it lacks. */
    private byte[] completed(int index, byte[] line) {
      if (cells(line).size() == columns.size()) {
        return line;
      }
      Campaign.Row added = campaign.completed(index, new Campaign.Row(new HashMap<>()));
      return (new String(line, StandardCharsets.UTF_8).stripTrailing()
              + ","
              + Csv.line(campaign.laterColumns().stream().map(added::text).toList()))
          .getBytes(StandardCharsets.UTF_8);
    }

    /** The next line with its ending; nothing at the end, or when it has no ending. */
    private static byte[] wholeLine(InputStream in) throws IOException {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int b = in.read(); b >= 0; b = in.read()) {
        line.write(b);
        if (b == '\n') {
          return line.toByteArray();
        }
      }
      return new byte[0];
    }
  }

  /** Passes the rows of a finished file, one at a time, to something that gathers them. */
  public static <T> T gather(
      Path path, List<String> columns, Function<Iterator<Campaign.Row>, T> gatherer) {
    try (Stream<String> lines = Files.lines(path)) {
      return gatherer.apply(
          lines
              .skip(1)
              .map(Delimiter.COMMA::split)
              .map(
                  cells ->
                      new Campaign.Row(
                          IntStream.range(0, cells.size())
                              .boxed()
                              .collect(Collectors.toMap(columns::get, cells::get))))
              .iterator());
    } catch (IOException | NumberFormatException e) {
      throw InputException.in(path, "cannot be read: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw OutputFolder.failure(path, e);
    }
  }
}

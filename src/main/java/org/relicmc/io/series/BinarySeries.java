package org.relicmc.io.series;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.table.NumberType;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** A time series whose columns lie in runs of records of equal length. */
record BinarySeries(String name, List<Column> all) implements SeriesFile {
  /** One run of records, each of which holds a row of one or more columns. */
  record Records(long count, int bytes, Supplier<Reader> reader) {}

  /** An open run. */
  interface Reader extends AutoCloseable {
    /** A buffer that holds so many records from its start, until the next call. */
    ByteBuffer read(long first, int count);

    @Override
    void close();
  }

  record Column(String name, Records records, int offset, NumberType type) {}

  BinarySeries {
    if (all.size() > Limits.SERIES_COLUMNS) {
      throw tooWide(name);
    }
  }

  private static InputException tooWide(String name) {
    return InputException.in(
        name, "it has more columns than the limit of " + Limits.SERIES_COLUMNS);
  }

  /**
   * The columns of a matrix, whose longer axis is the time.
   *
   * @param run gives the records of so many elements each, from one row of the matrix on
   */
  static BinarySeries ofMatrix(
      String name, long rows, long width, NumberType type, Function<Shape, Records> run) {
    if (Math.min(rows, width) > Limits.SERIES_COLUMNS) {
      throw tooWide(name);
    }
    Records down = rows < width ? null : run.apply(new Shape(-1, rows, (int) width));
    List<Column> columns = new ArrayList<>();
    for (int c = 0; c < Math.min(rows, width); c++) {
      Records records = down == null ? run.apply(new Shape(c, width, 1)) : down;
      columns.add(new Column("", records, down == null ? 0 : c * type.bytes(), type));
    }
    return new BinarySeries(name, columns);
  }

  /**
   * A run of {@code count} records of some elements each: along one row of a matrix, or with −1
   * down all its rows.
   */
  record Shape(long row, long count, int elements) {}

  /** A run of records in a matrix that a file holds in one piece, from some byte on. */
  static Records inFile(Path path, long start, Shape shape, int elementBytes) {
    int bytes = shape.elements * elementBytes;
    long first = start + Math.max(0, shape.row) * shape.count * bytes;
    return new Records(shape.count, bytes, () -> reader(path, first, bytes));
  }

  private static Reader reader(Path path, long start, int bytes) {
    FileChannel channel;
    try {
      channel = FileChannel.open(path);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
    return new Reader() {
      private ByteBuffer buffer = ByteBuffer.allocate(0);

      @Override
      public ByteBuffer read(long first, int count) {
        if (buffer.capacity() < count * bytes) {
          buffer = ByteBuffer.allocateDirect(count * bytes);
        }
        buffer.clear().limit(count * bytes);
        try {
          while (buffer.hasRemaining()) {
            if (channel.read(buffer, start + first * bytes + buffer.position()) < 0) {
              throw InputException.in(path, "the file is cut short");
            }
          }
        } catch (IOException e) {
          throw TextFile.unreadable(path, e);
        }
        return buffer;
      }

      @Override
      public void close() {
        try {
          channel.close();
        } catch (IOException e) {
          throw TextFile.unreadable(path, e);
        }
      }
    };
  }

  @Override
  public List<String> columns() {
    return all.stream().map(Column::name).toList();
  }

  @Override
  public OptionalLong rows() {
    return all.stream().mapToLong(column -> column.records.count).max();
  }

  @Override
  public Rows open(int[] indices) {
    List<Column> chosen = Arrays.stream(indices).mapToObj(all::get).toList();
    long count = chosen.get(0).records.count;
    if (chosen.stream().anyMatch(column -> column.records.count != count)) {
      List<String> lengths =
          chosen.stream().map(c -> c.name + " has " + c.records.count + " rows").toList();
      throw InputException.in(
          name, "the series have different lengths: " + String.join(", ", lengths));
    }
    Map<Records, Reader> readers = new LinkedHashMap<>();
    chosen.forEach(column -> readers.computeIfAbsent(column.records, run -> run.reader.get()));
    return new Rows() {
      private long next;

      @Override
      public int read(double[][] into, int most) {
        int rows = (int) Math.min(most, count - next);
        if (rows == 0) {
          return 0;
        }
        for (Map.Entry<Records, Reader> run : readers.entrySet()) {
          ByteBuffer buffer = run.getValue().read(next, rows);
          for (int c = 0; c < chosen.size(); c++) {
            if (chosen.get(c).records.equals(run.getKey())) {
              decode(chosen.get(c), buffer, rows, into[c]);
            }
          }
        }
        next += rows;
        return rows;
      }

      @Override
      public void close() {
        readers.values().forEach(Reader::close);
      }
    };
  }

  private static void decode(Column column, ByteBuffer buffer, int rows, double[] into) {
    NumberType type = column.type;
    int bytes = column.records.bytes;
    int offset = column.offset;
    buffer.order(type.order());
    for (int i = 0; i < rows; i++) {
      into[i] = type.at(buffer, offset + i * bytes);
    }
  }
}

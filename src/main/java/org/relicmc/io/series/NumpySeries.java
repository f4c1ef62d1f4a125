package org.relicmc.io.series;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.series.BinarySeries.Column;
import org.relicmc.io.series.BinarySeries.Records;
import org.relicmc.io.series.BinarySeries.Shape;
import org.relicmc.io.table.NumberType;
import org.relicmc.io.table.NumpyHeader;
import org.relicmc.io.table.NumpyHeader.Member;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;

/** A time series in NumPy's .npy format, with named fields or plain columns. */
public final class NumpySeries {
  private NumpySeries() {}

  static SeriesFile open(Path path) {
    NumpyHeader header;
    double missing;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      header = NumpyHeader.read(in, cause -> InputException.in(path, "the file " + cause));
      missing = header.bytes() + header.count() * header.elementBytes() - (double) Files.size(path);
    } catch (EOFException e) {
      throw InputException.in(path, "the file is cut short");
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
    long[] axes = Arrays.stream(header.shape()).filter(size -> size != 1).toArray();
    boolean named = !header.members().get(0).name().isEmpty();
    if (missing != 0) {
      String fault = missing > 0 ? "cut short" : "damaged: it holds more than its header states";
      throw InputException.in(path, "the file is " + fault);
    } else if (header.members().stream().anyMatch(member -> member.type().kind() == 'c')) {
      throw InputException.in(
          path, "it holds complex numbers, as a Fourier transform does; give the series in time");
    } else if (header.count() < 2 || axes.length > (named ? 1 : 2)) {
      String shape = Arrays.toString(header.shape());
      throw InputException.in(path, "its shape is " + shape + ", and must be that of a table");
    }
    Function<Shape, Records> run =
        shape -> BinarySeries.inFile(path, header.bytes(), shape, header.elementBytes());
    if (axes.length == 1) {
      Records records = run.apply(new Shape(-1, axes[0], 1));
      Function<Member, Column> column = m -> new Column(m.name(), records, m.offset(), m.type());
      return new BinarySeries(path.toString(), header.members().stream().map(column).toList());
    }
    int slow = header.fortran() ? 1 : 0;
    NumberType type = header.members().get(0).type();
    return BinarySeries.ofMatrix(path.toString(), axes[slow], axes[1 - slow], type, run);
  }

  /**
   * Writes so many rows with named fields. The columns come in pieces, of which the last may be too
   * long.
   */
  public static void write(
      List<String> names,
      long rows,
      Supplier<double[][]> pieces,
      LongConsumer done,
      OutputStream out)
      throws IOException {
    out.write(NumpyHeader.ofFields(names, rows));
    for (long left = rows; left > 0; ) {
      double[][] piece = pieces.get();
      int count = (int) Math.min(left, piece[0].length);
      ByteBuffer bytes =
          ByteBuffer.allocate(Double.BYTES * piece.length * count).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < count; i++) {
        for (double[] column : piece) {
          bytes.putDouble(column[i]);
        }
      }
      out.write(bytes.array());
      left -= count;
      done.accept(rows - left);
    }
  }
}

package org.relicmc.io.series;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfInvalidPathException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.series.BinarySeries.Column;
import org.relicmc.io.series.BinarySeries.Records;
import org.relicmc.io.series.BinarySeries.Shape;
import org.relicmc.io.table.HdfChunks;
import org.relicmc.io.table.HdfErrors;
import org.relicmc.io.table.NumberType;
import org.relicmc.support.InputException;

/**
 * A time series in HDF5: a compound data set, a matrix, or a group with a data set for each column.
 */
final class HdfSeries {
  /** Where the LISA Data Challenges keep what was observed. */
  private static final List<String> USUAL = List.of("obs/tdi", "H5LISA/PreProcess/TDIdata");

  private static final int LEAST_ROWS = 32;
  private static final int SLAB_ROWS = 1 << 16;

  private HdfSeries() {}

  static SeriesFile open(Path path, HdfFile file, String member, Consumer<String> notes) {
    String chosen = member.isEmpty() ? choose(path, file) : member;
    if (member.isEmpty()) {
      notes.accept(path + ": the series is taken from " + chosen);
    }
    String name = path + ":" + chosen;
    Node node;
    try {
      node = chosen.equals("/") ? file : file.getByPath(chosen);
    } catch (HdfInvalidPathException e) {
      throw InputException.in(path, "it has nothing named '" + chosen + "'; " + offer(file));
    }
    if (node instanceof Dataset dataset) {
      return table(name, dataset);
    }
    List<Column> columns = new ArrayList<>();
    Map<String, Node> children = node instanceof Group group ? group.getChildren() : Map.of();
    for (Node child : new TreeMap<>(children).values()) {
      if (target(child) instanceof Dataset data && isLong(data) && axes(data).length == 1) {
        Optional<NumberType> type = type(data.getDataType());
        type.ifPresent(t -> columns.add(new Column(child.getName(), down(data), 0, t)));
      }
    }
    if (columns.isEmpty()) {
      throw InputException.in(name, "this group has no columns of numbers; " + offer(file));
    }
    return new BinarySeries(name, columns);
  }

  /** What a link leads to, unless it is broken or only another name for a member of its group. */
  private static Node target(Node node) {
    boolean follows =
        node instanceof Link link
            && !link.isBrokenLink()
            && !node.getParent().equals(link.getTarget().getParent());
    return follows ? ((Link) node).getTarget() : node;
  }

  private static String choose(Path path, HdfFile file) {
    List<String> found = candidates(file, 4).distinct().toList();
    List<String> usual = USUAL.stream().filter(found::contains).toList();
    if (usual.isEmpty() && found.size() != 1) {
      throw InputException.in(path, "name the series, as in FILE:DATASET; " + offer(file));
    }
    return (usual.isEmpty() ? found : usual).get(0);
  }

  /** Tables, and the groups that hold single columns. */
  private static Stream<String> candidates(Group group, int depth) {
    Stream.Builder<String> paths = Stream.builder();
    for (Node node : group.getChildren().values()) {
      if (node instanceof Dataset dataset && isLong(dataset)) {
        paths.add((dataset.isCompound() || axes(dataset).length > 1 ? node : group).getPath());
      } else if (node instanceof Group inner && depth > 0) {
        candidates(inner, depth - 1).forEach(paths);
      }
    }
    return paths.build().map(name -> name.replaceAll("^/+(?=.)|(?<=.)/+$", ""));
  }

  private static String offer(HdfFile file) {
    List<String> found = candidates(file, 4).distinct().sorted().limit(20).toList();
    return found.isEmpty() ? "it holds no series" : "it holds " + String.join(", ", found);
  }

  private static boolean isLong(Dataset dataset) {
    return dataset.getSize() >= LEAST_ROWS && !HdfChunks.of(dataset).isEmpty();
  }

  /**
   * The axes that are longer than 1. The challenges' compound data sets have the shape (rows, 1).
   */
  private static int[] axes(Dataset dataset) {
    long[] shape = dataset.getDimensionsAsLong();
    return IntStream.range(0, shape.length).filter(axis -> shape[axis] > 1).toArray();
  }

  /** The type, if it is an IEEE number or an integer that fills its bytes. */
  private static Optional<NumberType> type(DataType type) {
    if (type instanceof FloatingPoint real) {
      boolean ieee =
          type.getSize() == 4
              ? real.getMantissaSize() == 23 && real.getExponentBias() == 127
              : real.getMantissaSize() == 52 && real.getExponentBias() == 1023;
      return NumberType.of('f', type.getSize(), real.getByteOrder()).filter(unused -> ieee);
    }
    return type instanceof FixedPoint whole && whole.getBitPrecision() == 8 * type.getSize()
        ? NumberType.of(whole.isSigned() ? 'i' : 'u', type.getSize(), whole.getByteOrder())
        : Optional.empty();
  }

  private static SeriesFile table(String name, Dataset dataset) {
    int[] axes = axes(dataset);
    long[] shape = dataset.getDimensionsAsLong();
    if (!isLong(dataset) || axes.length > (dataset.isCompound() ? 1 : 2)) {
      throw InputException.in(
          name, "its shape is " + Arrays.toString(shape) + ", and must be that of a filled table");
    } else if (dataset.getDataType() instanceof CompoundDataType compound) {
      Records records = down(dataset);
      List<Column> columns = new ArrayList<>();
      for (CompoundDataType.CompoundDataMember member : compound.getMembers()) {
        Optional<NumberType> type = type(member.getDataType());
        type.ifPresent(
            t -> columns.add(new Column(member.getName(), records, member.getOffset(), t)));
      }
      return new BinarySeries(name, columns);
    }
    NumberType type =
        type(dataset.getDataType())
            .orElseThrow(() -> InputException.in(name, "it does not hold plain numbers"));
    long width = axes.length == 1 ? 1 : shape[axes[1]];
    return BinarySeries.ofMatrix(name, shape[axes[0]], width, type, run -> records(dataset, run));
  }

  private static Records down(Dataset dataset) {
    return records(dataset, new Shape(-1, dataset.getSize(), 1));
  }

  /** A run of a data set, from the file that holds it, which a link may make another one. */
  private static Records records(Dataset dataset, Shape part) {
    Path path = dataset.getFileAsPath();
    int size = dataset.getDataType().getSize();
    if (dataset instanceof ContiguousDataset plain) {
      long start = dataset.getHdfFile().getUserBlockSize() + plain.getDataAddress();
      return BinarySeries.inFile(path, start, part, size);
    }
    String name = dataset.getPath();
    int bytes = part.elements() * size;
    Supplier<BinarySeries.Reader> slabs = () -> new Slabs(path, name, part, bytes);
    return new Records(part.count(), bytes, () -> HdfErrors.guarded(path, slabs));
  }

  /** Reads whole chunks at a time, so that each is unpacked only once. */
  private static final class Slabs implements BinarySeries.Reader {
    private final Path path;
    private final HdfFile file;
    private final DatasetBase dataset;
    private final Shape part;
    private final int bytes;
    private final int along;
    private final long slabRows;
    private ByteBuffer slab = ByteBuffer.allocate(0);
    private long slabIndex = -1;

    Slabs(Path path, String name, Shape part, int bytes) {
      this.path = path;
      this.file = new HdfFile(path);
      this.dataset = HdfChunks.of(file.getDatasetByPath(name));
      this.part = part;
      this.bytes = bytes;
      this.along = axes(dataset)[part.row() < 0 ? 0 : 1];
      long chunk =
          dataset instanceof ChunkedDataset data ? data.getChunkDimensions()[along] : part.count();
      this.slabRows = chunk * Math.max(1, SLAB_ROWS / chunk);
    }

    @Override
    public ByteBuffer read(long first, int count) {
      ByteBuffer out = ByteBuffer.allocate(count * bytes);
      while (out.hasRemaining()) {
        long row = first + out.position() / bytes;
        if (row / slabRows != slabIndex) {
          slabIndex = row / slabRows;
          slab = HdfErrors.guarded(path, this::load);
        }
        int from = (int) (row % slabRows) * bytes;
        out.put(slab.slice(from, Math.min(out.remaining(), slab.limit() - from)));
      }
      return out;
    }

    private ByteBuffer load() {
      int[] size = dataset.getDimensions().clone();
      long[] start = new long[size.length];
      if (part.row() >= 0) {
        start[axes(dataset)[0]] = part.row();
        size[axes(dataset)[0]] = 1;
      }
      start[along] = slabIndex * slabRows;
      size[along] = (int) Math.min(slabRows, part.count() - start[along]);
      if (dataset instanceof ChunkedDataset) {
        return dataset.getSliceDataBuffer(start, size).rewind();
      }
      // A compact data set lies in its header, and is a single slab.
      int length = Math.toIntExact(part.count() * bytes);
      return dataset.getDataBuffer().slice((int) Math.max(0, part.row()) * length, length);
    }

    @Override
    public void close() {
      file.close();
    }
  }
}

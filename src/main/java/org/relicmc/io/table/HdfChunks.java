package org.relicmc.io.table;

import io.jhdf.Constants;
import io.jhdf.api.Dataset;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ImplicitChunkIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.FillValueMessage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A chunked HDF5 data set, read where jhdf 0.13 departs from the format. That library numbers
 * chunks over the current shape, where the format takes the greatest shape with any unlimited axis
 * first. It also loses count at an unwritten chunk, reads one as zeros whatever the fill value, and
 * applies filters that a chunk has skipped.
 */
public final class HdfChunks extends ChunkedDatasetBase {
  /** jhdf tells by its size whether a chunk has skipped this filter, if no checksum follows. */
  private static final int LZF = 32_000;

  private final int[] chunkShape;
  private final Map<ChunkOffset, Chunk> lookup = new HashMap<>();

  private HdfChunks(ChunkedDatasetBase given) {
    super(
        given.getHdfFile().getHdfBackingStorage(),
        given.getAddress(),
        given.getName(),
        given.getParent(),
        given.getHeader());
    this.chunkShape = given.getChunkDimensions();
    int[] filters = getFilters().stream().mapToInt(PipelineFilterWithData::getId).toArray();
    for (Chunk chunk : indexed()) {
      if (chunk.getFilterMask().stream()
          .anyMatch(f -> f < filters.length - 1 || (f < filters.length && filters[f] != LZF))) {
        throw new HdfException(
            "a chunk of " + getPath() + " skips one of its filters; " + HdfErrors.REMEDY);
      }
      lookup.put(new ChunkOffset(chunk.getChunkOffset()), chunk);
    }
  }

  /** A data set whose slices are read as the format says. */
  public static DatasetBase of(Dataset dataset) {
    return dataset instanceof ChunkedDatasetBase chunked
        ? new HdfChunks(chunked)
        : (DatasetBase) dataset;
  }

  private Collection<Chunk> indexed() {
    DataLayoutMessage message = oh.getMessageOfType(DataLayoutMessage.class);
    if (!(message instanceof ChunkedDataLayoutMessageV4 layout)) {
      long tree = ((ChunkedDataLayoutMessage) message).getBTreeAddress();
      return tree == Constants.UNDEFINED_ADDRESS
          ? List.of()
          : BTreeV1.createDataBTree(hdfBackingStorage, tree, chunkShape.length).getChunks();
    }
    long address = layout.getAddress();
    int bytes = Arrays.stream(chunkShape).reduce(getDataType().getSize(), Math::multiplyExact);
    DatasetInfo greatest = new DatasetInfo(bytes, getMaxSize(), chunkShape);
    HdfArrayIndex array = new HdfArrayIndex(hdfBackingStorage, bytes, this::offset);
    if (address == Constants.UNDEFINED_ADDRESS) {
      return List.of();
    }
    return switch (layout.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          new SingleChunkIndex(layout, greatest).getAllChunks();
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
          new ImplicitChunkIndex(address, greatest).getAllChunks();
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX -> array.fixed(address);
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> array.extensible(address);
      default -> new BTreeIndex(hdfBackingStorage, address, greatest).getAllChunks();
    };
  }

  /** The first element of the chunk at an index of a fixed or an extensible array. */
  private long[] offset(long index) {
    long[] greatest = getMaxSize();
    int slowest =
        IntStream.range(0, greatest.length)
            .filter(axis -> greatest[axis] < 0)
            .findFirst()
            .orElse(0);
    long[] offset = new long[greatest.length];
    long rest = index;
    for (int axis = greatest.length - 1; axis >= 0; axis--) {
      if (axis != slowest) {
        long count = (greatest[axis] - 1) / chunkShape[axis] + 1;
        offset[axis] = rest % count * chunkShape[axis];
        rest /= count;
      }
    }
    offset[slowest] = rest * chunkShape[slowest];
    return offset;
  }

  @Override
  public int[] getChunkDimensions() {
    return chunkShape.clone();
  }

  @Override
  protected Map<ChunkOffset, Chunk> getChunkLookup() {
    return lookup;
  }

  /** The elements of a slice, with the fill value where no chunk was written. */
  @Override
  public ByteBuffer getSliceDataBuffer(long[] start, int[] shape) {
    ByteBuffer slice = super.getSliceDataBuffer(start, shape);
    int size = getDataType().getSize();
    FillValueMessage fill =
        oh.hasMessageOfType(FillValueMessage.class)
            ? oh.getMessageOfType(FillValueMessage.class)
            : FillValueMessage.NO_FILL;
    ByteBuffer value = fill.isFillValueDefined() ? fill.getFillValue() : null;
    long[] extent = getDimensionsAsLong();
    long all =
        IntStream.range(0, extent.length)
            .mapToLong(axis -> (extent[axis] - 1) / chunkShape[axis] + 1)
            .reduce(1, Math::multiplyExact);
    if (value == null || value.limit() != size || lookup.size() == all) {
      return slice;
    }
    long[] offset = new long[shape.length];
    for (int element = 0; element < slice.limit() / size; element++) {
      for (int axis = shape.length - 1, rest = element; axis >= 0; rest /= shape[axis--]) {
        offset[axis] = (start[axis] + rest % shape[axis]) / chunkShape[axis] * chunkShape[axis];
      }
      if (!lookup.containsKey(new ChunkOffset(offset))) {
        slice.put(element * size, value, 0, size);
      }
    }
    return slice;
  }
}

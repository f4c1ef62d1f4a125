package org.relicmc.io.table;

import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongFunction;

/**
 * The fixed and the extensible array that index a data set's chunks, as in appendix C of the HDF5
 * file format specification. Any entry, block or page of them may be unset.
 */
final class HdfArrayIndex {
  /** The bytes of a block's signature, version and client. */
  private static final int PREFIX = 6;

  private static final int CHECKSUM = 4;
  private static final int FILTER_MASK = 4;

  private final HdfBackingStorage file;
  private final int chunkBytes;
  private final LongFunction<long[]> offsetOf;
  private final int addressBytes;
  private final int lengthBytes;
  private final List<Chunk> chunks = new ArrayList<>();
  private int entryBytes;
  private int pageEntries;

  /** A reader for chunks of so many bytes unpacked, given the offset for each entry's index. */
  HdfArrayIndex(HdfBackingStorage file, int chunkBytes, LongFunction<long[]> offsetOf) {
    this.file = file;
    this.chunkBytes = chunkBytes;
    this.offsetOf = offsetOf;
    this.addressBytes = file.getSizeOfOffsets();
    this.lengthBytes = file.getSizeOfLengths();
  }

  /** The chunks of the fixed array whose header is at an address. */
  List<Chunk> fixed(long address) {
    ByteBuffer header = block(address, "FAHD", 2 + lengthBytes + addressBytes);
    entryBytes = header.get();
    pageEntries = 1 << header.get();
    long count = Utils.readBytesAsUnsignedLong(header, lengthBytes);
    long data = address(header);
    int pages = pages(count);
    if (data != Constants.UNDEFINED_ADDRESS) {
      ByteBuffer body = body(data, "FADB", 0, pages > 0 ? (pages + 7) / 8 : count * entryBytes);
      if (pages > 0) {
        paged(data + body.limit(), 0, count, body.slice(), 0);
      } else {
        entries(body, 0, count);
      }
    }
    return chunks;
  }

  /**
   * The chunks of the extensible array whose header is at an address. After the entries of its
   * index block, level u has 2^⌊u/2⌋ data blocks, each 2^⌈u/2⌉ times as long as the first.
   */
  List<Chunk> extensible(long address) {
    ByteBuffer header = block(address, "EAHD", 6 + 6 * lengthBytes + addressBytes);
    entryBytes = header.get();
    int indexBits = header.get();
    int direct = header.get();
    int shortest = header.get();
    int fewestBlocks = header.get();
    pageEntries = 1 << header.get();
    long index = address(header.position(header.position() + 6 * lengthBytes));
    if (index == Constants.UNDEFINED_ADDRESS) {
      return chunks;
    }
    int levels = 1 + indexBits - Integer.numberOfTrailingZeros(shortest);
    int inner = 2 * Integer.numberOfTrailingZeros(fewestBlocks);
    int offsetBytes = (indexBits + 7) / 8;
    long addresses = 2L * (fewestBlocks - 1) + levels - inner;
    ByteBuffer root = body(index, "EAIB", 0, (long) direct * entryBytes + addresses * addressBytes);
    entries(root, 0, direct);
    long first = direct;
    for (int level = 0; level < levels; level++) {
      int blocks = 1 << (level / 2);
      long count = (long) shortest << ((level + 1) / 2);
      int pages = pages(count);
      long secondary = level < inner ? 0 : address(root);
      if (secondary != Constants.UNDEFINED_ADDRESS) {
        int bitmapBytes = blocks * ((pages + 7) / 8);
        ByteBuffer list =
            level < inner
                ? root
                : body(secondary, "EASB", offsetBytes, bitmapBytes + (long) blocks * addressBytes);
        ByteBuffer bitmap = list.slice();
        list.position(list.position() + bitmapBytes);
        for (int b = 0; b < blocks; b++) {
          long data = address(list);
          if (data != Constants.UNDEFINED_ADDRESS && pages > 0) {
            paged(
                data + body(data, "EADB", offsetBytes, 0).limit(),
                first + b * count,
                count,
                bitmap,
                b * pages);
          } else if (data != Constants.UNDEFINED_ADDRESS) {
            entries(body(data, "EADB", offsetBytes, count * entryBytes), first + b * count, count);
          }
        }
      }
      first += blocks * count;
    }
    return chunks;
  }

  /** The number of pages of a data block with so many entries; 0 if it holds them itself. */
  private int pages(long count) {
    return count > pageEntries ? Math.toIntExact((count - 1) / pageEntries + 1) : 0;
  }

  /** Reads the pages from an address on whose bits are set, the highest bit of a byte first. */
  private void paged(long address, long first, long count, ByteBuffer bitmap, int firstBit) {
    for (long page = 0; page < pages(count); page++) {
      int bit = (int) (firstBit + page);
      if ((bitmap.get(bit / 8) & (0x80 >> (bit % 8))) != 0) {
        long held = Math.min(pageEntries, count - page * pageEntries);
        long start = address + page * ((long) pageEntries * entryBytes + CHECKSUM);
        entries(checked(start, held * entryBytes), first + page * pageEntries, held);
      }
    }
  }

  /** Reads entries: an address and, if there are filters, a size and a mask of skipped ones. */
  private void entries(ByteBuffer buffer, long first, long count) {
    for (long index = first; index < first + count; index++) {
      long address = address(buffer);
      boolean filtered = entryBytes > addressBytes;
      long size =
          filtered
              ? Utils.readBytesAsUnsignedLong(buffer, entryBytes - addressBytes - FILTER_MASK)
              : chunkBytes;
      BitSet skipped = BitSet.valueOf(new long[] {filtered ? buffer.getInt() : 0});
      if (address != Constants.UNDEFINED_ADDRESS) {
        chunks.add(new ChunkImpl(address, Math.toIntExact(size), offsetOf.apply(index), skipped));
      }
    }
  }

  private long address(ByteBuffer buffer) {
    return Utils.readBytesAsUnsignedLong(buffer, addressBytes);
  }

  /** A block, at the content that follows its header's address and its offset in the array. */
  private ByteBuffer body(long address, String signature, int offsetBytes, long bytes) {
    return block(address, signature, addressBytes + offsetBytes + bytes)
        .position(PREFIX + addressBytes + offsetBytes);
  }

  /** A block, at the content that follows its prefix. */
  private ByteBuffer block(long address, String signature, long bytes) {
    ByteBuffer block = checked(address, PREFIX + bytes);
    if (!StandardCharsets.US_ASCII.decode(block.slice(0, 5)).toString().equals(signature + "\0")) {
      throw new HdfException("the index of its chunks has no " + signature + " block of version 0");
    }
    return block.position(PREFIX);
  }

  /** So many bytes and their checksum, which must hold. */
  private ByteBuffer checked(long address, long bytes) {
    ByteBuffer read = file.readBufferFromAddress(address, Math.toIntExact(bytes + CHECKSUM));
    ChecksumUtils.validateChecksum(read);
    return read.rewind();
  }
}

package org.relicmc.io.table;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.support.InputException;

/**
 * The start of a file in NumPy's .npy format.
 *
 * @param members the named fields of an element, or one with no name
 * @param bytes the length of the header, after which the elements begin
 */
public record NumpyHeader(
    List<Member> members, int elementBytes, long[] shape, boolean fortran, int bytes) {
  /** The first bytes of a .npy file. */
  public static final String MAGIC = "\u0093NUMPY";

  private static final Pattern TYPES = Pattern.compile("'descr':\\s*('[^']*'|\\[.*])");
  private static final Pattern MEMBER =
      Pattern.compile("(?:\\('([^']*)',\\s*)?'([<>|=])([a-zA-Z])(\\d{0,4})'(,\\s*\\()?");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\(((?:\\s*\\d{1,18}L?,?){0,32})\\)");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order':\\s*True");

  /** A number in each element, so many bytes from its start. */
  public record Member(String name, int offset, NumberType type) {}

  /** Reads a header. Its errors complete a sentence that starts with the file. */
  public static NumpyHeader read(DataInputStream in, Function<String, InputException> error)
      throws IOException {
    String start = new String(in.readNBytes(MAGIC.length()), StandardCharsets.ISO_8859_1);
    if (!start.equals(MAGIC)) {
      String text = start.strip();
      String page = text.startsWith("<") ? ", but a web page; download the raw file" : "";
      String pointer = text.equals("versio") ? ", but a Git LFS pointer; run 'git lfs pull'" : "";
      throw error.apply("is not in NumPy's format" + page + pointer);
    }
    int major = in.readUnsignedShort() >> 8;
    int length =
        major == 1 ? Character.reverseBytes(in.readChar()) : Integer.reverseBytes(in.readInt());
    byte[] head = new byte[Math.max(0, Math.min(length, 1 << 16))];
    in.readFully(head);

    String header =
        new String(head, major < 3 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
    Matcher types = TYPES.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    InputException notPlain =
        error.apply(
            "does not hold plain numbers; pickled objects are never loaded, so save it with NumPy"
                + " as a numeric array");
    boolean whole = head.length == length && types.find() && shape.find();
    if (!whole || types.group(1).lastIndexOf('[') > 0) {
      throw notPlain;
    }
    List<Member> members = new ArrayList<>();
    int offset = 0;
    for (Matcher member = MEMBER.matcher(types.group(1)); member.find(); ) {
      int size = Integer.parseInt("0" + member.group(4));
      if (member.group(5) != null) {
        throw notPlain;
      } else if (!member.group(3).equals("V")) {
        ByteOrder order =
            member.group(2).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        NumberType type =
            NumberType.of(member.group(3).charAt(0), size, order).orElseThrow(() -> notPlain);
        members.add(new Member(Objects.requireNonNullElse(member.group(1), ""), offset, type));
      }
      offset += size;
    }
    if (members.isEmpty()) {
      throw notPlain;
    }
    Stream<MatchResult> sizes = Pattern.compile("\\d+").matcher(shape.group(1)).results();
    long[] axes = sizes.mapToLong(size -> Long.parseLong(size.group())).toArray();
    boolean fortran = FORTRAN.matcher(header).find();
    return new NumpyHeader(members, offset, axes, fortran, length + (major == 1 ? 10 : 12));
  }

  /** The number of elements, which may be beyond any whole type. */
  public double count() {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** The header of so many rows of doubles with these field names, which are plain words. */
  public static byte[] ofFields(List<String> names, long rows) {
    List<String> fields = names.stream().map(name -> "('" + name + "', '<f8')").toList();
    String text = "{'descr': %s, 'fortran_order': False, 'shape': (%s,), }".formatted(fields, rows);
    String padded = text + " ".repeat(63 - (10 + text.length()) % 64) + "\n";
    String start = MAGIC + "\1\0" + (char) (padded.length() % 256) + (char) (padded.length() / 256);
    return (start + padded).getBytes(StandardCharsets.ISO_8859_1);
  }
}

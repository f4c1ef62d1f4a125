package org.relicmc.engine;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;

/**
 * What crosses a pipe. It is written little-endian: the kind, the call, the subject, the bytes of
 * text, the length of the vector, the rows and columns of the matrix, and 0, as 32-bit integers;
 * then the vector and the matrix as doubles; then the text in UTF-8.
 *
 * @param call the number that Python gave the request to which this message belongs
 * @param subject a model, a ticket or an exit code, as its kind says
 */
record Message(Kind kind, int call, int subject, String text, double[] vector, double[][] matrix) {
  private static final int HEADER_BYTES = 8 * Integer.BYTES;

  /** The Python package's {@code Kind} lists these in the same order. */
  enum Kind {
    /** From Python: run the command that the text describes. */
    COMMAND,
    /** From Python: read the run that the text describes, as the model numbered by the subject. */
    OPEN,
    /** From Python: ask the subject, a model, the question in the text, at the matrix's rows. */
    QUESTION,
    /** From Python: forget the subject, a model. It has no answer. */
    DROP,
    /** From Python: end the call soon. A {@link #DONE} follows, even if the call has ended. */
    STOP,
    /** From Python: a function's values, for the ticket in the subject. */
    VALUES,
    /** To Python: evaluate the function named in the text, for a ticket, at a vector and rows. */
    EVALUATE,
    /** To Python: the text redraws a progress bar. */
    PROGRESS,
    /** To Python: the call has ended. The subject is its exit code, and the text what it said. */
    DONE
  }

  /** A message with no numbers. */
  Message(Kind kind, int call, int subject, String text) {
    this(kind, call, subject, text, new double[0], new double[0][]);
  }

  /** Reads one message, and throws an {@link EOFException} once the writer has gone. */
  static Message read(DataInputStream in) throws IOException {
    IntBuffer header = bytes(in, HEADER_BYTES).asIntBuffer();
    DoubleBuffer numbers =
        bytes(in, Double.BYTES * (header.get(4) + header.get(5) * header.get(6))).asDoubleBuffer();
    double[] vector = new double[header.get(4)];
    double[][] matrix = new double[header.get(5)][header.get(6)];
    numbers.get(vector);
    for (double[] row : matrix) {
      numbers.get(row);
    }
    String text = new String(bytes(in, header.get(3)).array(), StandardCharsets.UTF_8);
    return new Message(
        Kind.values()[header.get(0)], header.get(1), header.get(2), text, vector, matrix);
  }

  private static ByteBuffer bytes(DataInputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The bytes that {@link #read} takes. */
  @SuppressWarnings("EnumOrdinal")
  byte[] encoded() {
    byte[] words = text.getBytes(StandardCharsets.UTF_8);
    int columns = matrix.length == 0 ? 0 : matrix[0].length;
    int end = HEADER_BYTES + Double.BYTES * (vector.length + matrix.length * columns);
    ByteBuffer bytes = ByteBuffer.allocate(end + words.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(kind.ordinal()).putInt(call).putInt(subject).putInt(words.length);
    bytes.putInt(vector.length).putInt(matrix.length).putInt(columns).putInt(0);
    DoubleBuffer numbers = bytes.asDoubleBuffer().put(vector);
    for (double[] row : matrix) {
      numbers.put(row);
    }
    return bytes.put(end, words).array();
  }
}

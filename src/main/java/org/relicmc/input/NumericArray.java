package org.relicmc.input;

import java.util.List;
import java.util.stream.Collectors;

/** Numbers from a NumPy file, with the last index running fastest. */
public record NumericArray(List<Integer> shape, double[] values) {
  /** The shape as NumPy prints it. */
  public String shapeText() {
    return shape.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(", ", "(", shape.size() == 1 ? ",)" : ")"));
  }
}

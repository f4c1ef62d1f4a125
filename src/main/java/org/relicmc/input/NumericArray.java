package org.relicmc.input;

import java.util.List;

/** Numbers from a NumPy file, with the last index running fastest. */
public record NumericArray(List<Integer> shape, double[] values) {
  /** The shape as NumPy prints it. */
  public String shapeText() {
    String sizes = String.join(", ", shape.stream().map(String::valueOf).toList());
    return "(" + sizes + (shape.size() == 1 ? ",)" : ")");
  }
}

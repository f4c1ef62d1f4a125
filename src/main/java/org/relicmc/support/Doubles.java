package org.relicmc.support;

import java.util.Arrays;

/** A growing list of doubles with no boxing. */
public final class Doubles {
  private double[] values = new double[64];
  private int size;

  public void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2);
    }
    values[size++] = value;
  }

  public double get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public double[] toArray() {
    return Arrays.copyOf(values, size);
  }
}

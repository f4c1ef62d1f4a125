package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** An invertible map of the coordinates, under which a posterior is more nearly Gaussian. */
sealed interface Transport permits TriangularMap, MarginalMap {
  /** The map that changes nothing. */
  Transport NONE = new TriangularMap(List.of());

  /** The map for one thread. It allocates nothing. */
  interface Mapper {
    /** ln of a typical |∂z/∂x|. It is kept apart, so that no choice of units overflows. */
    double logUnit();

    /**
     * Writes the image of x, and returns |∂z/∂x| in units of the typical one; 0 where x has no
     * image.
     */
    double forward(double[] x, double[] z);

    void inverse(double[] z, double[] x);
  }

  Mapper mapper();

  /**
   * Writes the number of coordinates that it maps, negated for a {@link MarginalMap}, and then
   * their maps.
   */
  void write(DataOutput out) throws IOException;

  static Transport read(DataInput in) throws IOException {
    int count = in.readInt();
    return count < 0 ? MarginalMap.read(in, -count) : TriangularMap.read(in, count);
  }
}

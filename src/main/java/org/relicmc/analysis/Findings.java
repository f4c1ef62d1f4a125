package org.relicmc.analysis;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.support.Binary;

/**
 * What a pilot found. With the data, it is enough to make that pilot again with no search.
 *
 * @param population the coordinates of rough draws from the posterior
 * @param best the coordinates of the likeliest point
 * @param oneMode whether one mode was expected, and one was found
 * @param probes each set of values at which the compression was refined, in order
 */
record Findings(
    double[][] population,
    double[] best,
    SearchResult search,
    boolean oneMode,
    List<List<double[]>> probes,
    CallCounts counts) {
  void write(DataOutput out) throws IOException {
    Binary.writeRows(out, Arrays.asList(population));
    Binary.write(out, best);
    Peak.write(out, search.peaks());
    out.writeBoolean(search.unfinished());
    out.writeBoolean(oneMode);
    out.writeInt(probes.size());
    for (List<double[]> set : probes) {
      Binary.writeRows(out, set);
    }
    counts.write(out);
  }

  static Findings read(DataInput in) throws IOException {
    double[][] population = Binary.readRows(in).toArray(new double[0][]);
    double[] best = Binary.readDoubles(in);
    SearchResult search = new SearchResult(Peak.readAll(in), in.readBoolean());
    boolean oneMode = in.readBoolean();
    List<List<double[]>> probes = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      probes.add(Binary.readRows(in));
    }
    return new Findings(population, best, search, oneMode, probes, CallCounts.read(in));
  }
}

package org.relicmc.analysis;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.sampler.Progress;

/**
 * Makes the pilots of one run, and keeps their findings for its checkpoint, so that a resumed run
 * repeats no search. A run has several if it moves a seam or trains an emulator.
 */
public final class Pilots {
  private static final int CALLS_PER_REPORT = 64;

  private final Consumer<Progress> watcher;
  private final Map<Long, Findings> known = new LinkedHashMap<>();
  private long calls;

  /** Starts with no findings, and tells a watcher how far each search has come. */
  public Pilots(Consumer<Progress> watcher) {
    this.watcher = watcher;
  }

  /** Pilots that nobody watches. */
  public static Pilots unwatched() {
    return new Pilots(progress -> {});
  }

  Pilot of(Experiment experiment, List<LikelihoodTerm> terms) {
    // An emulator's rounds differ in their seed, and a moved seam in the bounds.
    long key =
        experiment.seed().child(Arrays.hashCode(experiment.space().bounds().lower())).value();
    Findings findings = known.get(key);
    Pilot pilot =
        findings == null
            ? Pilot.look(experiment, terms, Optional.empty(), this::count)
            : Pilot.recalled(experiment, terms, findings);
    known.put(key, pilot.findings());
    return pilot;
  }

  private void count() {
    if (++calls % CALLS_PER_REPORT == 0) {
      watcher.accept(Progress.ofCalls("search", calls));
    }
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(known.size());
    for (Map.Entry<Long, Findings> one : known.entrySet()) {
      out.writeLong(one.getKey());
      one.getValue().write(out);
    }
  }

  /** Takes in the findings of a checkpoint. Those before format 3 have none. */
  public void read(DataInput in, int format) throws IOException {
    for (int left = format < 3 ? 0 : in.readInt(); left > 0; left--) {
      known.put(in.readLong(), Findings.read(in));
    }
  }
}

package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.relicmc.support.Curve;
import org.relicmc.support.Options;
import org.relicmc.support.Vectors;

/** Two ground interferometers with tabulated noise, in the long-wavelength limit. */
record Ground(List<String> sites, List<Curve> noiseAmplitudes) implements Detector {
  private static final double RESPONSE = 0.4;

  static Ground from(Options options) {
    List<String> sites = options.choices("sites", Site.KNOWN.keySet());
    if (sites.size() != 2) {
      throw options.error("sites", "give two sites, as in [H1, L1]");
    }
    return new Ground(sites, NoiseCurves.read(options, "asd", 2));
  }

  @Override
  public List<String> channels() {
    return sites;
  }

  @Override
  public Channel channel(String name, double[] hz) {
    Curve curve = noiseAmplitudes.get(sites.indexOf(name));
    return new Channel(
        Vectors.filled(hz.length, RESPONSE),
        Vectors.map(hz, f -> Math.pow(curve.at(f), 2)),
        new double[hz.length]);
  }

  @Override
  public Pair pair(double[] hz) {
    double[] overlap = site(0).overlap(site(1), hz);
    return new Pair(
        channel(sites.get(0), hz),
        channel(sites.get(1), hz),
        Vectors.map(overlap, gamma -> RESPONSE * gamma),
        RESPONSE);
  }

  private Site site(int index) {
    return Objects.requireNonNull(Site.KNOWN.get(sites.get(index)));
  }

  @Override
  public boolean hasNoiseModel() {
    return false;
  }

  @Override
  public double[] knownBandHz() {
    Curve first = noiseAmplitudes.get(0);
    Curve second = noiseAmplitudes.get(1);
    return new double[] {
      Math.max(first.lowestHz(), second.lowestHz()), Math.min(first.highestHz(), second.highestHz())
    };
  }

  @Override
  public double[] breaksHz() {
    return noiseAmplitudes.stream()
        .flatMapToDouble(curve -> Arrays.stream(curve.frequencyHz()))
        .toArray();
  }

  /** Light crosses the Earth in 43 ms, so γ turns by a radian in no less than 3.7 Hz. */
  @Override
  public double smoothOverHz() {
    return 5;
  }
}

package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;

/** Ground interferometers with tabulated noise, in the long-wavelength limit. */
record Ground(List<String> sites, List<Curve> noiseAmplitudes) implements Detector, Network {
  private static final double RESPONSE = 0.4;

  static Ground from(Options options) {
    List<String> sites = options.choices("sites", Site.KNOWN.keySet(), List.of());
    if (sites.size() != 2) {
      throw options.error("sites", "give two sites, as in [H1, L1]");
    }
    return new Ground(sites, NoiseCurves.read(options, NoiseCurves.key(options, "asd", "psd"), 2));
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
        List.of(Vectors.map(hz, f -> Math.pow(curve.at(f), 2))));
  }

  @Override
  public Network network() {
    return this;
  }

  @Override
  public List<Channel> channels(double[] hz) {
    return sites.stream().map(name -> channel(name, hz)).toList();
  }

  @Override
  public double[] response(int i, int j, double[] hz) {
    return Vectors.map(site(i).overlap(site(j), hz), gamma -> RESPONSE * gamma);
  }

  @Override
  public double overlapUnit() {
    return RESPONSE;
  }

  private Site site(int index) {
    return Objects.requireNonNull(Site.KNOWN.get(sites.get(index)));
  }

  @Override
  public Band knownBand() {
    return noiseAmplitudes.stream().map(Curve::band).reduce(Band.ALL, Band::intersection);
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

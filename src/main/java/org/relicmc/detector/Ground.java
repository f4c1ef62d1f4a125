package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Ground interferometers with tabulated noise, in the long-wavelength limit. */
record Ground(List<String> names, List<Site> sites, List<Curve> noiseAmplitudes)
    implements Detector, Network {
  private static final double RESPONSE = 0.4;

  /** Sites within this distance share their ground motion and their magnetic field. */
  private static final double NEIGHBOURS_METRES = 50e3;

  static Ground from(Options options) {
    Map<String, Site> sites = SiteKeys.read(options);
    Ground ground = of(options, List.copyOf(sites.keySet()), List.copyOf(sites.values()));

    IntStream close = IntStream.range(0, sites.size()).filter(ground::hasNeighbour);
    List<String> neighbours = close.mapToObj(ground.names::get).toList();
    if (!neighbours.isEmpty()) {
      options.warn(
          "the sites %s each lie within %s km of another, and are assumed to have independent noise; seismic and magnetic noise that they share would look like a background"
              .formatted(String.join(", ", neighbours), Numbers.brief(NEIGHBOURS_METRES / 1e3)));
    }
    if (!ground.isPair()) {
      options.warn(
          "the network assumes independent noise at its %s sites, arms much shorter than the waves, and that all observe together for the whole duration"
              .formatted(sites.size()));
    }
    return ground;
  }

  /** Whether a site lies near any but itself. */
  private boolean hasNeighbour(int index) {
    Site site = sites.get(index);
    return sites.stream().filter(other -> other.metresFrom(site) < NEIGHBOURS_METRES).count() > 1;
  }

  /** The Einstein Telescope as three interferometers in one place, which may be any. */
  static Ground triangle(Options options) {
    options.warn(
        "et-triangle assumes independent noise in its three interferometers, and arms much shorter"
            + " than the waves; seismic and magnetic noise that they share would look like a"
            + " background");
    Stream<Site> corners = Stream.of(0, 120, 240).map(azimuth -> Site.onEarth(0, 0, azimuth, 60));
    return of(options, List.of("ET1", "ET2", "ET3"), corners.toList());
  }

  private static Ground of(Options options, List<String> names, List<Site> sites) {
    String key = NoiseCurves.key(options, "asd", "psd");
    return new Ground(names, sites, NoiseCurves.read(options, key, sites.size()));
  }

  @Override
  public List<String> channels() {
    return names;
  }

  @Override
  public Channel channel(String name, double[] hz) {
    int index = names.indexOf(name);
    Curve curve = noiseAmplitudes.get(index);
    double[] response = Vectors.filled(hz.length, RESPONSE * sites.get(index).selfOverlap());
    return new Channel(response, List.of(Vectors.map(hz, f -> Math.pow(curve.at(f), 2))));
  }

  @Override
  public String site(String channel) {
    Site site = sites.get(names.indexOf(channel));
    return Arrays.deepToString(
        new double[][] {site.vertexMetres(), site.firstArm(), site.secondArm()});
  }

  @Override
  public Network network() {
    return this;
  }

  @Override
  public List<Channel> channels(double[] hz) {
    return names.stream().map(name -> channel(name, hz)).toList();
  }

  @Override
  public double[] response(int i, int j, double[] hz) {
    return Vectors.map(sites.get(i).overlap(sites.get(j), hz), gamma -> RESPONSE * gamma);
  }

  @Override
  public double overlapUnit() {
    return RESPONSE;
  }

  @Override
  public Band knownBand() {
    return noiseAmplitudes.stream().map(Curve::band).reduce(Band.ALL, Band::intersection);
  }

  @Override
  public double[] breaksHz() {
    return noiseAmplitudes.stream()
        .map(Curve::frequencyHz)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Light crosses the Earth in 43 ms, so γ turns by a radian in no less than 3.7 Hz. */
  @Override
  public double smoothOverHz() {
    return 5;
  }
}

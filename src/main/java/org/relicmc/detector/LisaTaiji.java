package org.relicmc.detector;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * The A and E channels of LISA and of Taiji, 40° apart on the Earth's orbit. Each keeps its own
 * noise and response. Their overlap γ is that of short arms at right angles, and R_ij = γ_ij √(R_i
 * R_j).
 *
 * @param sites the two of LISA, and then those of Taiji
 */
record LisaTaiji(List<Site> sites) implements Detector, Network {
  private static final List<String> NAMES = List.of("lisa_A", "lisa_E", "taiji_A", "taiji_E");
  private static final double ASTRONOMICAL_UNIT_METRES = 149_597_870_700.0;
  private static final double APART_DEGREES = 40;
  private static final double TILT_DEGREES = 60;
  private static final double SHORT_ARMS_HZ = 5e-3;

  static LisaTaiji from(Options options) {
    boolean alike = options.choice("orientation", List.of("p", "m"), null).equals("p");
    options.warn(
        "lisa-taiji assumes short arms in its overlaps, which holds below about 5 mHz; equal arms"
            + " on circular orbits 40° apart; independent noise; and an isotropic sky, foregrounds"
            + " included. A cross-spectrum uses only the four pairs that join the two missions");
    return new LisaTaiji(
        Stream.concat(mission(0, 1), mission(APART_DEGREES, alike ? 1 : -1)).toList());
  }

  /**
   * A and E in the plane whose normal is −sin 60° r̂ + sign cos 60° ẑ. The triangle turns in that
   * plane, which mixes A with E and changes no sum over the pairs; A's first arm is put along the
   * orbit.
   */
  private static Stream<Site> mission(double longitudeDegrees, int sign) {
    double cos = Math.cos(Math.toRadians(longitudeDegrees));
    double sin = Math.sin(Math.toRadians(longitudeDegrees));
    double outward = sign * Math.cos(Math.toRadians(TILT_DEGREES));
    double[] centre = {ASTRONOMICAL_UNIT_METRES * cos, ASTRONOMICAL_UNIT_METRES * sin, 0};
    double[] along = {-sin, cos, 0};
    double[] across = {outward * cos, outward * sin, Math.sin(Math.toRadians(TILT_DEGREES))};
    return Stream.of(0, 45).map(azimuth -> Site.inPlane(centre, along, across, azimuth, 90));
  }

  @Override
  public List<String> names() {
    return NAMES;
  }

  @Override
  public List<String> channels() {
    return NAMES;
  }

  /** E has the noise and the response of A. */
  @Override
  public Channel channel(String name, double[] hz) {
    Channel a =
        (name.startsWith("lisa") ? Mission.LISA : Mission.TAIJI).channel(TriangleChannel.A, hz);
    return new Channel(a.response(), List.of(a.noise()));
  }

  @Override
  public String site(String channel) {
    return Numbers.exact((channel.startsWith("lisa") ? Mission.LISA : Mission.TAIJI).armMetres());
  }

  @Override
  public Network network() {
    return this;
  }

  @Override
  public List<Channel> channels(double[] hz) {
    Channel lisa = channel(NAMES.get(0), hz);
    Channel taiji = channel(NAMES.get(2), hz);
    return List.of(lisa, lisa, taiji, taiji);
  }

  @Override
  public List<Baseline> baselines() {
    return List.of(new Baseline(0, 2), new Baseline(0, 3), new Baseline(1, 2), new Baseline(1, 3));
  }

  @Override
  public double[] overlap(int i, int j, double[] hz) {
    return sites.get(i).overlap(sites.get(j), hz);
  }

  @Override
  public double[] response(int i, int j, double[] hz) {
    double[] gamma = overlap(i, j, hz);
    double[] first = channel(NAMES.get(i), hz).response();
    double[] second = channel(NAMES.get(j), hz).response();
    return Vectors.of(hz.length, k -> gamma[k] * Math.sqrt(first[k] * second[k]));
  }

  @Override
  public double overlapUnit() {
    return TriangleChannel.A.response(0);
  }

  @Override
  public String overlapDivisor() {
    return "sqrt(R1 R2)";
  }

  @Override
  public OptionalDouble shortArmsBelowHz() {
    return OptionalDouble.of(SHORT_ARMS_HZ);
  }

  @Override
  public Band knownBand() {
    return new Band(0, ResponseTable.LARGEST_X * Triangle.radianHz(Mission.TAIJI.armMetres()));
  }

  @Override
  public double smoothOverHz() {
    return Triangle.radianHz(sites.get(0).metresFrom(sites.get(2)));
  }
}

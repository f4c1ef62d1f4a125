package org.relicmc.detector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.SphereDensity;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/**
 * A triangle that is built from its six links, whose arms and noises may differ. Link ij measures
 * y_ij = s_ij + n_ij + a_ij + D_ij a_ji, with the wave s, the position noise n and the acceleration
 * noise a (Hartwig et al., arXiv:2303.15929).
 */
final class LinkedTriangle implements Detector {
  private static final String BY_LINK = "noise_by_link";
  private static final String START = "start_longitude";

  /** The keys that no other detector takes. */
  static final List<String> KEYS = List.of(Arms.KEY, BY_LINK, START);

  private static final int LINKS = Arms.LINKS.size();

  /** The same mission with three arms of the mean length. */
  private final Triangle equilateral;

  private final Arms arms;
  private final boolean byLink;
  private final Orbit orbit;
  private final boolean circlesEarth;
  private final LinkResponse isotropic;
  private final Map<View, LinkResponse> anisotropic = new ConcurrentHashMap<>();

  private record View(SphereDensity sky, List<Period> periods) {}

  LinkedTriangle(Options options, Triangle equilateral) {
    options.require(
        equilateral.noiseCurve() == null,
        "name",
        "a noise curve from a file gives no noise for each link; write position_noise and"
            + " acceleration_noise, or a 'pair'");
    this.equilateral = equilateral;
    this.arms = Arms.read(options, OptionalDouble.of(equilateral.armMetres()));
    this.byLink = options.flag(BY_LINK, false);
    double start = options.has(START) ? options.number(START, Unit.RADIANS) : 0;
    options.require(
        Math.abs(start) <= 2 * Math.PI * (1 + 1e-3),
        START,
        "it must lie within one turn; a bare number is radians, and degrees are written as in '90"
            + " deg'");
    this.orbit = new Orbit(start);
    this.circlesEarth = options.text("name").equals("tianqin");
    this.isotropic = new LinkResponse(arms, null);
  }

  @Override
  public Optional<Arms> arms() {
    return Optional.of(arms);
  }

  /** A, E and T, which are far better scaled than X, Y and Z. */
  @Override
  public ChannelGroup group(Tdi tdi) {
    return new ChannelGroup() {
      @Override
      public List<String> names() {
        return Tdi.ORTHOGONAL;
      }

      @Override
      public Couplings at(double[] hz) {
        return couplings(Tdi.orthogonal(hz.length).times(tdi.michelsons(arms, hz)), hz);
      }

      @Override
      public Hermitian response(double[] hz) {
        return isotropic.at(hz, 0);
      }

      @Override
      public Optional<IntFunction<Hermitian>> response(
          double[] hz, SphereDensity sky, List<Period> periods) {
        LinkResponse response =
            anisotropic.computeIfAbsent(
                new View(sky, periods),
                view -> new LinkResponse(arms, degree -> orbit.multipoles(sky, degree, periods)));
        return Optional.of(period -> response.at(hz, period));
      }
    };
  }

  /** The couplings of the channels that a map makes of the links. */
  private ChannelGroup.Couplings couplings(ComplexMatrices ofLinks, double[] hz) {
    // A link's noises follow from the Michelson's, and so keep the mission's convention.
    List<double[]> parts = equilateral.channel(TriangleChannel.MICHELSON.key(), hz).noiseParts();
    double path = 2 * equilateral.armMetres();
    double[] x = Triangle.phases(equilateral.armMetres(), hz);
    double[] position =
        Vectors.of(
            x.length,
            n ->
                path * Math.sqrt(parts.get(0)[n] / TriangleChannel.MICHELSON.positionFactor(x[n])));
    double[] acceleration =
        Vectors.of(
            x.length,
            n ->
                path
                    * Math.sqrt(
                        parts.get(1)[n] / TriangleChannel.MICHELSON.accelerationFactor(x[n])));
    int together = byLink ? 1 : LINKS;
    List<ComplexMatrices> ofNoises = new ArrayList<>();
    for (int first = 0; first < 2 * LINKS; first += together) {
      ComplexMatrices intoLinks = new ComplexMatrices(LINKS, together, hz.length);
      for (int k = 0; k < together; k++) {
        int link = (first + k) % LINKS;
        System.arraycopy(
            first < LINKS ? position : acceleration, 0, intoLinks.real(link, k), 0, hz.length);
        if (first >= LINKS) {
          int back = (link + 3) % LINKS;
          double[] delay = Triangle.phases(arms.metres(link), hz);
          Arrays.setAll(intoLinks.real(back, k), n -> acceleration[n] * Math.cos(delay[n]));
          Arrays.setAll(intoLinks.imaginary(back, k), n -> -acceleration[n] * Math.sin(delay[n]));
        }
      }
      ofNoises.add(ofLinks.times(intoLinks));
    }
    return new ChannelGroup.Couplings(ofNoises, ofLinks);
  }

  /** The Michelson is X. */
  @Override
  public List<String> channels() {
    return Stream.concat(Stream.of(TriangleChannel.MICHELSON.key()), Tdi.ORTHOGONAL.stream())
        .toList();
  }

  /** One channel by itself, in {@link Tdi#STRAIN}. */
  @Override
  public Channel channel(String name, double[] hz) {
    ComplexMatrices michelsons = Tdi.STRAIN.michelsons(arms, hz);
    int index = Tdi.ORTHOGONAL.indexOf(name);
    ComplexMatrices ofLinks = index < 0 ? michelsons : Tdi.orthogonal(hz.length).times(michelsons);
    int row = Math.max(0, index);
    // With equal arms T's response falls below the rounding of the links', and the table holds it.
    double[] response =
        arms.equal()
            ? equilateral.channel(name, hz).response()
            : isotropic.at(hz, 0).under(ofLinks).real(row, row);
    return new Channel(
        response,
        couplings(ofLinks, hz).noiseParts().stream().map(part -> part.real(row, row)).toList());
  }

  @Override
  public List<Parameter> noiseParameters() {
    List<Parameter> levels = new ArrayList<>(equilateral.noiseParameters());
    for (String part : byLink ? List.of("pos", "acc") : List.<String>of()) {
      for (String link : Arms.LINKS) {
        String label = "N_{\\mathrm{" + part + "}," + link + "}";
        levels.add(
            new Parameter("noise_" + part + "_" + link, label, Parameter.Domain.POSITIVE)
                .withFallback(1));
      }
    }
    return levels;
  }

  @Override
  public NoiseModel noise(int[] inputs) {
    return byLink ? new LinkLevels(inputs) : new NoiseLevels(inputs);
  }

  @Override
  public String site(String channel) {
    return equilateral.site(channel);
  }

  @Override
  public Network network() {
    return equilateral;
  }

  @Override
  public Band knownBand() {
    return new Band(0, LinkResponse.LARGEST_X * Triangle.radianHz(arms.longestMetres()));
  }

  @Override
  public List<String> caveats(Band band) {
    return equilateral.caveats(band);
  }

  @Override
  public List<String> skyCaveats() {
    return circlesEarth
        ? List.of(
            "a sky is seen from LISA's orbit, whose plane turns once a year; TianQin's plane is"
                + " fixed, so its real data would not rise and fall like this")
        : List.of();
  }

  @Override
  public OptionalDouble tdiArmMetres() {
    return equilateral.tdiArmMetres();
  }

  @Override
  public double smoothOverHz() {
    return equilateral.smoothOverHz();
  }
}

package org.relicmc.detector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * An equilateral triangle of spacecraft, and the pair of Michelsons made from one or two of them. A
 * noise curve, if there is one, stands in for a noise model.
 */
record Triangle(
    double armMetres,
    BiFunction<TriangleChannel, double[], Channel> model,
    @Nullable Curve noiseCurve,
    Pairing pairing,
    boolean publishedOverlap)
    implements Detector, Network {

  /** Just beyond the x = 105 at which the paper's own band ends. */
  private static final double PUBLISHED_FIT_REACH = 110;

  /** A band that starts beyond this x misses nearly all of a triangle's sensitivity. */
  private static final double DEAF = 4;

  /** In metres; a sixth of TianQin's. */
  private static final double SHORTEST_MILLIHERTZ_ARM = 3e7;

  /** In 1/√Hz. Designs with short arms are quieter than this. */
  private static final double MILLIHERTZ_STRAIN = 3e-22;

  static Triangle from(
      Options options,
      boolean paired,
      double armMetres,
      BiFunction<TriangleChannel, double[], Channel> model,
      @Nullable Curve noiseCurve) {
    if (!paired) {
      return new Triangle(armMetres, model, noiseCurve, Pairing.TWO_TRIANGLES, false);
    }
    String pair = options.choice("pair", List.of("one-triangle", "two-triangles"), "two-triangles");
    Pairing pairing = pair.equals("one-triangle") ? Pairing.ONE_TRIANGLE : Pairing.TWO_TRIANGLES;
    if (pairing == Pairing.ONE_TRIANGLE) {
      options.warn(
          "one-triangle assumes, as the paper does, that two Michelsons which share an arm have"
              + " independent noise; real ones do not");
    }
    String overlap = options.choice("overlap", List.of("computed", "published"), "computed");
    return new Triangle(armMetres, model, noiseCurve, pairing, overlap.equals("published"));
  }

  /** For a detector whose noise is that of a millihertz mission. */
  static void warnOfShortArms(Options options, double armMetres) {
    if (armMetres < SHORTEST_MILLIHERTZ_ARM) {
      String number = Numbers.brief(armMetres);
      options.warn(
          "arm_length is %s m, far too short for a detector with this noise; a bare number is metres, so did you mean '%s %s'?"
              .formatted(number, number, armMetres < 1000 ? "Gm" : "km"));
    }
  }

  /** x = f/f* = 2π f L / c. */
  static double[] phases(double armMetres, double[] hz) {
    return Vectors.map(hz, f -> 2 * Math.PI * f * armMetres / Unit.LIGHT_METRES_PER_SECOND);
  }

  private double transferHz() {
    return radianHz(armMetres);
  }

  /** The frequency of a wave whose phase changes by a radian over a distance. */
  static double radianHz(double metres) {
    return Unit.LIGHT_METRES_PER_SECOND / (2 * Math.PI * metres);
  }

  @Override
  public List<String> channels() {
    List<String> all = Arrays.stream(TriangleChannel.values()).map(TriangleChannel::key).toList();
    return noiseCurve == null ? all : all.subList(0, 1);
  }

  @Override
  public Set<String> independentChannels() {
    return Set.of("A", "E", "T");
  }

  @Override
  public Channel channel(String name, double[] hz) {
    return model.apply(
        TriangleChannel.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')), hz);
  }

  /** A mission is known by the length of its arms. */
  @Override
  public String site(String channel) {
    return Numbers.exact(armMetres);
  }

  @Override
  public Network network() {
    return this;
  }

  @Override
  public List<String> names() {
    return Collections.nCopies(2, TriangleChannel.MICHELSON.key());
  }

  @Override
  public List<Channel> channels(double[] hz) {
    return Collections.nCopies(2, model.apply(TriangleChannel.MICHELSON, hz));
  }

  @Override
  public double[] response(int i, int j, double[] hz) {
    DoubleUnaryOperator fit = x -> overlapUnit() * pairing.publishedOverlap(x);
    return Vectors.map(phases(armMetres, hz), publishedOverlap ? fit : pairing::crossResponse);
  }

  @Override
  public double overlapUnit() {
    return pairing.overlapUnit();
  }

  @Override
  public Map<String, Network> otherNetworks() {
    Map<String, Network> pairs = new LinkedHashMap<>();
    for (Pairing how : Pairing.values()) {
      String name = how.name().toLowerCase(Locale.ROOT);
      pairs.put(name + "_computed", new Triangle(armMetres, model, noiseCurve, how, false));
      pairs.put(name + "_published", new Triangle(armMetres, model, noiseCurve, how, true));
    }
    return pairs;
  }

  @Override
  public List<Parameter> noiseParameters() {
    return noiseCurve != null ? List.of() : List.of(noiseFactor("pos"), noiseFactor("acc"));
  }

  private static Parameter noiseFactor(String part) {
    String label = "N_\\mathrm{" + part + "}";
    return new Parameter("noise_" + part, label, Parameter.Domain.POSITIVE).withFallback(1);
  }

  @Override
  public Band knownBand() {
    Band tabulated = new Band(0, ResponseTable.LARGEST_X * transferHz());
    return noiseCurve == null ? tabulated : noiseCurve.band().intersection(tabulated);
  }

  @Override
  public List<String> caveats(Band band) {
    List<String> caveats = new ArrayList<>();
    if (publishedOverlap && band.highHz() > PUBLISHED_FIT_REACH * transferHz()) {
      caveats.add(
          "the published overlap levels off at high frequency while the true response keeps falling, so above %s Hz it makes the pair impossibly sensitive; use 'overlap: computed'"
              .formatted(Numbers.significant(PUBLISHED_FIT_REACH * transferHz(), 2)));
    }
    if (band.lowHz() > DEAF * transferHz()) {
      caveats.add(
          "the band starts at %s Hz, but the response of arms of %s m fades above %s Hz; check both units, as bare numbers are Hz and metres"
              .formatted(
                  Numbers.brief(band.lowHz()),
                  Numbers.brief(armMetres),
                  Numbers.significant(transferHz(), 2)));
    }
    return caveats;
  }

  @Override
  public OptionalDouble tdiArmMetres() {
    return OptionalDouble.of(armMetres);
  }

  @Override
  public double[] breaksHz() {
    DoubleStream joins = DoubleStream.of(transferHz(), Pairing.SECOND_JOIN * transferHz());
    double[] rows = noiseCurve == null ? new double[0] : noiseCurve.frequencyHz();
    return DoubleStream.concat(joins, Arrays.stream(rows)).toArray();
  }

  @Override
  public double smoothOverHz() {
    return 0.6 * transferHz();
  }

  /** A user's triangle, from two noise levels or from a tabulated Michelson curve. */
  static Detector custom(Options options, boolean paired) {
    double armMetres = Arms.read(options, OptionalDouble.empty()).meanMetres();
    String key = NoiseCurves.key(options, "asd", "psd", "sensitivity");
    if (!options.has(key)) {
      double position = Math.pow(options.positive("position_noise", Unit.NONE), 2);
      double acceleration = Math.pow(options.positive("acceleration_noise", Unit.NONE), 2);
      if (position < 1e-36 || acceleration < 1e-44) {
        options.warn(
            "position_noise or acceleration_noise looks like a power; both are amplitudes, in m/√Hz"
                + " and m/s²/√Hz");
      } else if (position > 1e-10 || acceleration > 1e-16) {
        options.warn(
            "position_noise or acceleration_noise looks like a number of picometres or femtometres;"
                + " they are in m/√Hz and m/s²/√Hz, such as LISA's 15e-12 and 3e-15");
      }
      return new Mission(armMetres, f -> position, f -> acceleration, false)
          .detector(options, paired);
    }
    boolean overResponse = key.equals("sensitivity");
    Curve curve = NoiseCurves.read(options, key, 1).get(0);
    if (Vectors.min(curve.value()) > MILLIHERTZ_STRAIN) {
      warnOfShortArms(options, armMetres);
    }
    BiFunction<TriangleChannel, double[], Channel> model =
        (channel, hz) -> {
          double[] response = Vectors.map(phases(armMetres, hz), channel::response);
          double[] noise = Vectors.map(hz, f -> Math.pow(curve.at(f), 2));
          Arrays.setAll(noise, i -> noise[i] * (overResponse ? response[i] : 1));
          return new Channel(response, List.of(noise));
        };
    return from(options, paired, armMetres, model, curve);
  }
}

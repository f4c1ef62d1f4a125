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
 * An equilateral triangle of spacecraft, and the pair of Michelsons made from one or two of them.
 *
 * @param noiseCurve the table that stands in for a noise model, if there is one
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

  static Triangle from(
      Options options,
      boolean paired,
      double armMetres,
      BiFunction<TriangleChannel, double[], Channel> model,
      @Nullable Curve noiseCurve) {
    Pairing pairing = Pairing.TWO_TRIANGLES;
    boolean published = false;
    if (paired) {
      if (options
          .choice("pair", List.of("one-triangle", "two-triangles"), "two-triangles")
          .equals("one-triangle")) {
        pairing = Pairing.ONE_TRIANGLE;
        options.warn(
            "one-triangle assumes, as the paper does, that two Michelsons which share an arm have"
                + " independent noise; real ones do not");
      }
      published =
          options
              .choice("overlap", List.of("computed", "published"), "computed")
              .equals("published");
    }
    return new Triangle(armMetres, model, noiseCurve, pairing, published);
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
    return Arrays.stream(TriangleChannel.values())
        .limit(noiseCurve == null ? Long.MAX_VALUE : 1)
        .map(TriangleChannel::key)
        .toList();
  }

  @Override
  public Set<String> independentChannels() {
    return Set.of("A", "E", "T");
  }

  @Override
  public Channel channel(String name, double[] hz) {
    return model.apply(
        Arrays.stream(TriangleChannel.values())
            .filter(c -> c.key().equals(name))
            .findFirst()
            .orElseThrow(),
        hz);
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
    return Vectors.map(
        phases(armMetres, hz),
        x ->
            publishedOverlap
                ? overlapUnit() * pairing.publishedOverlap(x)
                : pairing.crossResponse(x));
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
    return noiseCurve != null
        ? List.of()
        : List.of(
            new Parameter("noise_pos", "N_\\mathrm{pos}", Parameter.Domain.POSITIVE)
                .withFallback(1),
            new Parameter("noise_acc", "N_\\mathrm{acc}", Parameter.Domain.POSITIVE)
                .withFallback(1));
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
          "the published overlap levels off at high frequency while the true response keeps"
              + " falling, so above "
              + Numbers.significant(PUBLISHED_FIT_REACH * transferHz(), 2)
              + " Hz it makes the pair impossibly sensitive; use 'overlap: computed'");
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
    return DoubleStream.concat(
            joins,
            noiseCurve == null ? DoubleStream.empty() : Arrays.stream(noiseCurve.frequencyHz()))
        .toArray();
  }

  @Override
  public double smoothOverHz() {
    return 0.6 * transferHz();
  }
}

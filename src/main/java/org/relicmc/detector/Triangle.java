package org.relicmc.detector;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.Curve;
import org.relicmc.support.Numbers;
import org.relicmc.support.Options;
import org.relicmc.support.Vectors;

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
    implements Detector {
  private static final double LIGHT_METRES_PER_SECOND = 299_792_458;

  /** Just beyond the x = 105 at which the paper's own band ends. */
  private static final double PUBLISHED_FIT_REACH = 110;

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

  /** x = f/f* = 2π f L / c. */
  static double[] phases(double armMetres, double[] hz) {
    return Vectors.map(hz, f -> 2 * Math.PI * f * armMetres / LIGHT_METRES_PER_SECOND);
  }

  private double transferHz() {
    return LIGHT_METRES_PER_SECOND / (2 * Math.PI * armMetres);
  }

  @Override
  public List<String> channels() {
    return Arrays.stream(TriangleChannel.values())
        .limit(hasNoiseModel() ? Long.MAX_VALUE : 1)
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
  public Pair pair(double[] hz) {
    return pair(pairing, publishedOverlap, hz);
  }

  private Pair pair(Pairing how, boolean published, double[] hz) {
    Channel michelson = model.apply(TriangleChannel.MICHELSON, hz);
    double[] cross =
        Vectors.map(
            phases(armMetres, hz),
            x -> published ? how.overlapUnit() * how.publishedOverlap(x) : how.crossResponse(x));
    return new Pair(michelson, michelson, cross, how.overlapUnit());
  }

  @Override
  public Map<String, Pair> otherPairs(double[] hz) {
    Map<String, Pair> pairs = new LinkedHashMap<>();
    for (Pairing how : Pairing.values()) {
      String name = how.name().toLowerCase(Locale.ROOT);
      pairs.put(name + "_computed", pair(how, false, hz));
      pairs.put(name + "_published", pair(how, true, hz));
    }
    return pairs;
  }

  @Override
  public boolean hasNoiseModel() {
    return noiseCurve == null;
  }

  @Override
  public double[] knownBandHz() {
    double highest = ResponseTable.LARGEST_X * transferHz();
    return noiseCurve == null
        ? new double[] {0, highest}
        : new double[] {noiseCurve.lowestHz(), Math.min(highest, noiseCurve.highestHz())};
  }

  @Override
  public List<String> caveats(double highestHz) {
    return publishedOverlap && highestHz > PUBLISHED_FIT_REACH * transferHz()
        ? List.of(
            "the published overlap levels off at high frequency while the true response keeps"
                + " falling, so above "
                + Numbers.significant(PUBLISHED_FIT_REACH * transferHz(), 2)
                + " Hz it makes the pair impossibly sensitive; use 'overlap: computed'")
        : List.of();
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

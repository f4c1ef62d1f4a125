package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relicmc.data.Segments;
import org.relicmc.detector.Channel;
import org.relicmc.detector.ChannelGroup;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.Period;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Sky;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/**
 * The fixed matrices from which one instrument's covariance is summed, at the nodes of some
 * segments. They are in the combinations of its channels that make each segment's nominal noise the
 * identity, so that C is well conditioned however the channels differ.
 */
final class Templates {

  /**
   * The fraction of each channel's noise that is added as independent of the others. Where TDI of
   * unequal arms has a zero, one channel is the others' to within rounding, and C would have no
   * inverse.
   */
  private static final double FLOOR = 1e-13;

  private final ChannelGroup group;
  private final Segments segments;
  private final List<Period> periods;
  private final ComplexMatrices colouring;
  private final ComplexMatrices whitening;
  private final ComplexMatrices ofWaves;
  private final Covariance noise;
  private final double[] strainPerOmega;
  private final double[] logDeterminants;
  private final List<double[]> modeFractions;
  private final Map<Sky, List<Hermitian>> responses = new EnumMap<>(Sky.class);

  Templates(Cosmology cosmology, Instrument instrument, Segments segments, Layout layout) {
    this.group = Layout.group(instrument.detector(), layout.observable());
    this.segments = segments;
    this.periods = layout.periods();
    BinGrid grid = segments.grid();
    double[] hz = grid.hz();
    requireRoom(
        1
            + Math.max(
                instrument.detector().noiseParameters().size(),
                instrument.rigid().sources().size()));
    ChannelGroup.Couplings couplings = group.at(hz);
    Hermitian exact = couplings.noise();
    Hermitian atNodes = floored(exact);
    Hermitian nominal = atNodes.map(grid::mean);
    this.colouring = nominal.cholesky();

    this.whitening = colouring.inverseOfLower();
    this.logDeterminants = nominal.logDeterminants();
    this.modeFractions =
        atNodes.powers().stream()
            .map(
                power ->
                    layout.whitened()
                        ? Vectors.filled(segments.size(), 1)
                        : segments.modeFractions(power))
            .toList();
    ComplexMatrices byNode =
        layout.whitened()
            ? atNodes.cholesky().inverseOfLower()
            : whitening.select(grid.binsOfNodes());
    ChannelGroup.Couplings white = couplings.into(byNode);
    Hermitian whiteFloor = exact.diagonal(FLOOR).under(byNode);
    List<Hermitian> parts =
        white.noiseParts().stream()
            .map(part -> part.plus(1.0 / white.ofNoises().size(), whiteFloor))
            .toList();
    this.ofWaves = white.ofWaves();
    this.noise = instrument.noise().at(asChannels(parts), hz);
    this.strainPerOmega = Vectors.map(hz, cosmology::strainPowerPerOmega);
  }

  /** A nominal noise with its {@link #FLOOR}. */
  static Hermitian floored(Hermitian noise) {
    return noise.plus(1, noise.diagonal(FLOOR));
  }

  /**
   * Each real number of a matrix as a channel. A noise model scales the parts of a cross-spectrum
   * just as it does those of a power.
   */
  private static List<Channel> asChannels(List<Hermitian> parts) {
    double[] noResponse = new double[parts.get(0).count()];
    return IntStream.range(0, parts.get(0).parts().length)
        .mapToObj(
            e -> new Channel(noResponse, parts.stream().map(part -> part.parts()[e]).toList()))
        .toList();
  }

  private void requireRoom(int matrices) {
    int size = group.names().size();
    int nodes = segments.grid().hz().length;
    if ((double) matrices * nodes * size * size > Limits.COVARIANCE_VALUES) {
      throw new InputException(
          "%s matrices of %s channels at each of %s frequencies pass the limit of %s numbers; use wider segments, or fewer periods"
              .formatted(matrices, size, nodes, Limits.COVARIANCE_VALUES));
    }
  }

  List<String> names() {
    return group.names();
  }

  /** For each channel, the fraction of a segment's modes that the mean over it is worth. */
  List<double[]> modeFractions() {
    return modeFractions;
  }

  /** The number of complex modes of each segment in some time, as the first channel has them. */
  double[] modes(double seconds) {
    return Vectors.of(
        segments.size(), i -> segments.widthsHz()[i] * seconds * modeFractions.get(0)[i]);
  }

  /** For each segment, the map from the whitened channels to the detector's. */
  ComplexMatrices colouring() {
    return colouring;
  }

  /** For each segment, the map from the detector's channels to the whitened ones. */
  ComplexMatrices whitening() {
    return whitening;
  }

  /** ln det of each segment's nominal noise, in the detector's channels. */
  double[] logDeterminants() {
    return logDeterminants;
  }

  /** The covariance of the noise and a signal. */
  CovarianceModel under(Signal signal) {
    return model(Optional.of(noise), signal);
  }

  /** The covariance of a signal with no noise. */
  CovarianceModel of(Signal signal) {
    return model(Optional.empty(), signal);
  }

  private CovarianceModel model(Optional<Covariance> ofNoise, Signal signal) {
    List<CovarianceModel.Emission> emissions = new ArrayList<>();
    signal
        .bySky()
        .forEach(
            (sky, components) ->
                emissions.add(new CovarianceModel.Emission(components, response(sky))));
    return new CovarianceModel(group.names().size(), segments.grid(), ofNoise, emissions);
  }

  /** R S_h at the nodes for Ω = 1: for each period, or once if it never changes. */
  synchronized List<Hermitian> response(Sky sky) {
    return responses.computeIfAbsent(
        sky,
        unused -> {
          double[] hz = segments.grid().hz();
          Optional<IntFunction<Hermitian>> turning =
              sky == Sky.ISOTROPIC ? Optional.empty() : group.response(hz, sky, periods);
          int count = turning.isPresent() ? periods.size() : 1;
          requireRoom(count);
          return IntStream.range(0, count)
              .mapToObj(turning.orElse(period -> group.response(hz)))
              .map(response -> response.under(ofWaves).times(strainPerOmega))
              .toList();
        });
  }
}

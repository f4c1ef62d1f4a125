package org.relicmc.data;

import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.inference.likelihood.GaussianSum;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The moments of data in segments, in units of each segment's nominal noise: those of a {@link
 * SpectralModel} at the centres, or their means over the segments. The shape is Ω, weighted across
 * a segment as the data respond to it.
 *
 * @param hz the segments' centres
 * @param noise the unit: the mean of S_n, or for a pair the root of that of S_n1 S_n2
 * @param response the mean of R S_h, or of R12 S_h, in that unit and for Ω = 1
 */
public record BinnedModel(
    SpectralModel nodes,
    double[] hz,
    double[] noise,
    double[] response,
    double[] gain,
    BinGrid ofShape,
    BinGrid ofVariance)
    implements GaussianModel {
  /** The auto-power of a channel, which is given at the nodes of the segments' grid. */
  public static BinnedModel ofChannel(
      Signal signal, Segments segments, Instrument instrument, Channel channel) {
    BinGrid grid = segments.grid();
    SpectralModel nodes = SpectralModel.ofChannel(signal, grid.hz(), instrument, channel);
    double[] perOmega = nodes.powers().orElseThrow().perOmega().get(0);
    BinGrid ofVariance = grid.weightedBy(channel.noise());
    BinGrid ofShape = ofVariance.weightedBy(perOmega);
    double[] hz = segments.centresHz();
    double[] noise = grid.mean(channel.noise());
    double[] response = ofVariance.mean(perOmega);
    return new BinnedModel(nodes, hz, noise, response, new double[hz.length], ofShape, ofVariance);
  }

  /** The cross-correlation of a pair, over so many modes in each segment. */
  public static BinnedModel ofPair(
      Signal signal, Segments segments, Instrument instrument, double[] modes) {
    BinGrid grid = segments.grid();
    Pair pair = instrument.detector().network().pair(grid.hz());
    SpectralModel nodes = SpectralModel.ofPair(signal, grid.hz(), instrument, pair, 1);
    double[] geometric = pair.geometricNoise();
    double[] product = Vectors.map(geometric, level -> level * level);
    double[] noise = Vectors.map(grid.mean(product), Math::sqrt);
    double[] shared = Vectors.of(geometric.length, j -> nodes.cross()[j] * geometric[j]);
    double[] meanShared = grid.mean(shared);
    double[] response = Vectors.of(noise.length, i -> meanShared[i] / noise[i]);
    double[] gain = Vectors.of(noise.length, i -> Math.sqrt(2 * modes[i]) * response[i]);
    BinGrid ofShape = grid.weightedBy(shared);
    BinGrid ofVariance = grid.weightedBy(product);
    return new BinnedModel(nodes, segments.centresHz(), noise, response, gain, ofShape, ofVariance);
  }

  /** These moments under another signal. */
  public BinnedModel under(Signal signal) {
    return new BinnedModel(nodes.under(signal), hz, noise, response, gain, ofShape, ofVariance);
  }

  /** The plain Gaussian likelihood of some data; see {@link Residuals} and {@link GaussianTerm}. */
  public LikelihoodTerm term(GaussianData data, String name, Residuals.Law law, double[] unit) {
    Residuals fit = new Residuals(this, data, hz, false, name, ResidualSeries.Axis.FREQUENCY, law);
    return new GaussianTerm(fit, new GaussianSum(ArrayMath.log(hz), this, data), unit);
  }

  /** The SNR of data that give each segment's shape this inverse variance. */
  public SnrWeights snrWeights(double[] information) {
    return SnrWeights.ofBins(ofShape, information);
  }

  @Override
  public BinnedModel select(int[] rows) {
    return new BinnedModel(
        nodes.select(ofShape.nodesOf(rows)),
        Vectors.select(hz, rows),
        Vectors.select(noise, rows),
        Vectors.select(response, rows),
        Vectors.select(gain, rows),
        ofShape.select(rows),
        ofVariance.select(rows));
  }

  @Override
  public Evaluator evaluator() {
    Evaluator inner = nodes.evaluator();
    if (!ofShape.averages()) {
      return inner;
    }
    int count = nodes.hz().length;
    double[] omega = new double[count];
    double[] omegaChange = new double[count];
    double[] power = new double[count];
    return new Layer(inner::expect) {

      @Override
      public void evaluate(double[] values, double[] shape, double[] variance) {
        inner.evaluate(values, omega, power);
        ofShape.mean(omega, shape);
        ofVariance.mean(power, variance);
      }

      @Override
      public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
        inner.differentiate(values, parameter, omegaChange, power);
        ofShape.mean(omegaChange, shape);
        ofVariance.mean(power, variance);
      }
    };
  }
}

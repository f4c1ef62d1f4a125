package org.relicmc.detector;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * Noise that is independent between channels, in which each of the {@link Channel#noiseParts} is
 * multiplied by the parameter at one index. With no indices the noise is nominal.
 */
public record NoiseLevels(int[] inputs) implements NoiseModel {
  public static final NoiseLevels NOMINAL = new NoiseLevels(new int[0]);

  @Override
  public Covariance at(List<Channel> channels, double[] hz) {
    return new Parts(inputs, channels.stream().map(Channel::noiseParts).toList());
  }

  @Override
  public List<NoiseModel> sources() {
    IntStream parts = IntStream.range(0, inputs.length);
    return inputs.length == 0
        ? List.of(this)
        : parts.<NoiseModel>mapToObj(k -> new Source(k, new int[] {inputs[k]})).toList();
  }

  /** The part at one position of each channel's noise, times its level. */
  private record Source(int part, int[] inputs) implements NoiseModel {
    @Override
    public Covariance at(List<Channel> channels, double[] hz) {
      return new Parts(
          inputs, channels.stream().map(one -> List.of(one.noiseParts().get(part))).toList());
    }
  }

  private record Parts(int[] inputs, List<List<double[]>> byChannel) implements Covariance {
    @Override
    public boolean diagonal() {
      return true;
    }

    @Override
    public Covariance select(int[] rows) {
      return changed((channel, part) -> Vectors.select(part, rows));
    }

    @Override
    public Covariance inUnitsOf(List<double[]> levels) {
      return changed((c, part) -> Vectors.of(part.length, i -> part[i] / levels.get(c)[i]));
    }

    private Parts changed(BiFunction<Integer, double[], double[]> change) {
      return new Parts(
          inputs,
          IntStream.range(0, byChannel.size())
              .mapToObj(c -> byChannel.get(c).stream().map(part -> change.apply(c, part)).toList())
              .toList());
    }

    @Override
    public Evaluator evaluator() {
      int size = byChannel.get(0).get(0).length;
      double[][] powers = new double[byChannel.size()][size];
      // NaN differs from any first value.
      double[] factors = Vectors.filled(byChannel.get(0).size(), Double.NaN);
      return new Evaluator() {
        @Override
        public void evaluate(double[] values) {
          boolean changed = false;
          for (int k = 0; k < factors.length; k++) {
            double factor = inputs.length == 0 ? 1 : values[inputs[k]];
            changed |= factor != factors[k];
            factors[k] = factor;
          }
          for (int c = 0; changed && c < powers.length; c++) {
            ArrayMath.combine(factors, byChannel.get(c), powers[c]);
          }
        }

        @Override
        public double[] entry(int i, int j) {
          return i == j ? powers[i] : new double[size];
        }

        @Override
        public Optional<double[]> derivative(int parameter, int i, int j) {
          return IntStream.range(0, inputs.length)
              .filter(k -> i == j && inputs[k] == parameter)
              .mapToObj(byChannel.get(i)::get)
              .findFirst();
        }
      };
    }
  }
}

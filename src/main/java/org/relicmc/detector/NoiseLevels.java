package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Noise in which each of the {@link Channel#noiseParts} is multiplied by the parameter at one
 * index. With no indices the noise is nominal.
 */
public record NoiseLevels(int[] inputs) implements NoiseModel {
  public static final NoiseLevels NOMINAL = new NoiseLevels(new int[0]);

  /** Nominal noise, each of whose first so many parts is a source by itself. */
  public static NoiseModel fixedSources(int parts) {
    return new FixedSources(parts);
  }

  @Override
  public Covariance at(List<Channel> channels, double[] hz) {
    int[][] levels = new int[channels.get(0).noiseParts().size()][];
    Arrays.setAll(levels, k -> inputs.length == 0 ? inputs : new int[] {inputs[k]});
    return new WeightedParts(levels, channels.stream().map(Channel::noiseParts).toList());
  }

  @Override
  public List<NoiseModel> sources() {
    IntStream parts = IntStream.range(0, inputs.length);
    return inputs.length == 0
        ? List.of(this)
        : parts.<NoiseModel>mapToObj(k -> new Source(k, new int[] {inputs[k]})).toList();
  }

  /** The part at one position of each channel's noise, times any level. */
  private record Source(int part, int[] inputs) implements NoiseModel {
    @Override
    public Covariance at(List<Channel> channels, double[] hz) {
      return new WeightedParts(
          new int[][] {inputs},
          channels.stream().map(one -> List.of(one.noiseParts().get(part))).toList());
    }
  }

  private record FixedSources(int parts) implements NoiseModel {
    @Override
    public int[] inputs() {
      return NOMINAL.inputs;
    }

    @Override
    public Covariance at(List<Channel> channels, double[] hz) {
      return NOMINAL.at(channels, hz);
    }

    @Override
    public List<NoiseModel> sources() {
      return IntStream.range(0, parts).<NoiseModel>mapToObj(k -> new Source(k, inputs())).toList();
    }
  }
}

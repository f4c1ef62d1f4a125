package org.relicmc.detector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Matrices;

/**
 * The channels of a pair or a network, in strain, with independent noise and a real response. The
 * parts of its noise are those that the channels have in common, or else one for each channel.
 */
record NetworkGroup(Network network) implements ChannelGroup {
  @Override
  public List<String> names() {
    List<String> names = network.names();
    return Set.copyOf(names).size() == names.size() ? names : List.of("first", "second");
  }

  @Override
  public Couplings at(double[] hz) {
    List<Channel> channels = network.channels(hz);
    int size = channels.size();
    List<ComplexMatrices> ofNoises = new ArrayList<>();
    int common = channels.get(0).noiseParts().size();
    for (int part = 0; part < (common > 1 ? common : size); part++) {
      ComplexMatrices amplitudes = new ComplexMatrices(size, common > 1 ? size : 1, hz.length);
      for (int k = 0; k < (common > 1 ? size : 1); k++) {
        int channel = common > 1 ? k : part;
        double[] power = channels.get(channel).noiseParts().get(part % common);
        Arrays.setAll(amplitudes.real(channel, k), i -> Math.sqrt(power[i]));
      }
      ofNoises.add(amplitudes);
    }
    return new Couplings(
        ofNoises, ComplexMatrices.constant(Matrices.of(size, (a, b) -> a == b ? 1 : 0), hz.length));
  }

  @Override
  public Hermitian response(double[] hz) {
    List<Channel> channels = network.channels(hz);
    Hermitian response = Hermitian.zeros(channels.size(), hz.length);
    for (int i = 0; i < channels.size(); i++) {
      for (int j = 0; j <= i; j++) {
        double[] entry = i == j ? channels.get(i).response() : network.response(j, i, hz);
        System.arraycopy(entry, 0, response.real(i, j), 0, hz.length);
      }
    }
    return response;
  }
}

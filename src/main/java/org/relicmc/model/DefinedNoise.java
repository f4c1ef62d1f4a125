package org.relicmc.model;

import java.util.List;
import java.util.Optional;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.NoiseModel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.signal.Binding;

/**
 * A noise of which the run's {@code define} sets some parameters. It is NaN where a definition
 * gives a value that its parameter cannot take.
 *
 * @param noise reads an array that holds only {@code arguments}, in their order
 * @param binding makes that array from all the model's values
 */
public record DefinedNoise(NoiseModel noise, List<Parameter> arguments, Binding binding)
    implements NoiseModel {
  @Override
  public int[] inputs() {
    return binding.inputs();
  }

  @Override
  public List<NoiseModel> sources() {
    return noise.sources().stream()
        .<NoiseModel>map(source -> new DefinedNoise(source, arguments, binding))
        .toList();
  }

  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    return binding.misdefined(arguments, values);
  }

  @Override
  public Covariance at(List<Channel> channels, double[] hz) {
    return new Bound(noise.at(channels, hz), arguments, binding);
  }

  private record Bound(Covariance inner, List<Parameter> arguments, Binding binding)
      implements Covariance {

    @Override
    public Covariance select(int[] rows) {
      return new Bound(inner.select(rows), arguments, binding);
    }

    @Override
    public Covariance inUnitsOf(List<double[]> levels) {
      return new Bound(inner.inUnitsOf(levels), arguments, binding);
    }

    @Override
    public Evaluator evaluator() {
      Evaluator noise = inner.evaluator();
      Binding.Reader reader = binding.reader();
      return new Evaluator() {
        @Override
        public void evaluate(double[] values) {
          double[] read = reader.read(values);
          for (int k = 0; k < read.length; k++) {
            read[k] = arguments.get(k).allows(read[k]) ? read[k] : Double.NaN;
          }
          noise.evaluate(read);
        }

        @Override
        public double[] entry(int channel) {
          return noise.entry(channel);
        }

        @Override
        public Optional<double[]> derivative(int parameter, int channel) {
          double[] sum = null;
          for (int k = 0; k < arguments.size(); k++) {
            double slope = reader.slope(k, parameter);
            double[] change = slope == 0 ? null : noise.derivative(k, channel).orElse(null);
            if (change != null) {
              sum = sum == null ? new double[change.length] : sum;
              ArrayMath.addScaled(slope, change, sum);
            }
          }
          return Optional.ofNullable(sum);
        }
      };
    }
  }
}

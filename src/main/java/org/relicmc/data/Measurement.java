package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import org.relicmc.model.Truth;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalQuantity;

/**
 * The design of one data set: what is measured, and for how long. It holds no signal and no noise,
 * which come from the model that it is asked about.
 *
 * <p>Nothing here is required. An {@link Observation}'s ln L is enough to sample and to fit, and a
 * result that needs more is reported as missing, with the reason.
 */
public interface Measurement {
  /** The frequencies in Hz at which it sees the signal, ascending; empty if it does not say. */
  default double[] hz() {
    return new double[0];
  }

  /** The frequencies in Hz at which it evaluates the signal, ascending, unless it has segments. */
  default double[] modelledHz() {
    return hz();
  }

  /**
   * Whether it observes the sky. If not, it is what was known before, and adds nothing to an SNR.
   */
  default boolean observesSky() {
    return true;
  }

  /** What it asks of the signal at those frequencies. */
  default SignalQuantity quantity() {
    return SignalQuantity.OMEGA;
  }

  /** Sentences on what its results take for granted, which are no fault of the input. */
  default List<String> assumptions() {
    return List.of();
  }

  /**
   * How it and another measure the same thing, as the end of a sentence about the two, if they do.
   */
  default Optional<String> sharedWith(Measurement other) {
    return Optional.empty();
  }

  default Optional<Simulator> simulator() {
    return Optional.empty();
  }

  default Optional<SnrModel> snr() {
    return Optional.empty();
  }

  /** Present if its likelihood only stands in for one, and is too rough to differentiate. */
  default Optional<Surrogate> surrogate() {
    return Optional.empty();
  }

  /** Whether its likelihood has a meaning with only these components, as a Bayes factor needs. */
  default boolean allows(Signal kept) {
    return false;
  }

  /** Whether it responds to each component's sky, and does not take them all as isotropic. */
  default boolean seesSky() {
    return false;
  }

  /** Why none of its results may be quoted, if there is a reason. */
  default Optional<String> objection() {
    return Optional.empty();
  }

  /** What a user must know before making data of a truth, which may lack values. */
  default List<String> warnings(Truth truth) {
    return List.of();
  }

  /** This design on other segments, if it is one of segments. */
  default Optional<Measurement> on(Segments segments) {
    return Optional.empty();
  }

  /**
   * This design with its integrals in steps of at most so much in ln f, if it is one of integrals.
   */
  default Optional<Measurement> withLogStep(double step) {
    return Optional.empty();
  }

  /** This design with any filter that follows the truth moved to another. */
  default Measurement tunedTo(Truth truth) {
    return this;
  }
}

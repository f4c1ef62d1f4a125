package org.relicmc.signal.transfer;

/**
 * How reheating changes a mode, S(y), where y is its frequency over that which enters the horizon
 * as reheating ends. For one thread.
 */
interface Knee {
  /** Gives it w, if it has one. */
  default void setEquationOfState(double w) {}

  /** ln S, which is finite. */
  double log(double y, double logY);

  /** d ln S/d ln y, where {@link #log} was last asked. */
  double byLogRatio();

  /** d ln S/dw, where {@link #log} was last asked. */
  default double byEquationOfState() {
    return 0;
  }
}

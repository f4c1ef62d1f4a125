package org.relicmc.inference.likelihood;

import java.util.List;
import org.relicmc.inference.prior.FreeParameter;

/** A log-likelihood with its score and its Fisher matrix. */
public interface Curvature extends LogLikelihood {
  /** Adds those of the free parameters' coordinates to the two arrays. */
  void addDerivatives(List<FreeParameter> free, double[] values, double[] score, double[][] fisher);
}

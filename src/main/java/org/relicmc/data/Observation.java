package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.model.Model;
import org.relicmc.numerics.Table;

/** The data of one set. Only their likelihood is required. */
@FunctionalInterface
public interface Observation {
  /** Their likelihood under a model, which need not be the one that made them. */
  List<LikelihoodTerm> likelihood(Model model);

  /** The data as a file holds them. */
  default Table table() {
    return new Table();
  }

  /** Numbers that two data sets share only if they are the same; empty if there are none. */
  default List<double[]> numbers() {
    Table table = table();
    return table.names().stream().map(table::column).toList();
  }

  /** Estimates of Ω that are linear in the data, weighted for a model at some values. */
  default Optional<PointEstimates> points(Model model, double[] values) {
    return Optional.empty();
  }

  /**
   * The power of some channels against time, with a model's at some values; none if time tells
   * nothing.
   */
  default List<PowerHistory> histories(Model model, double[] values) {
    return List.of();
  }

  default Optional<OmegaDensities> densities() {
    return Optional.empty();
  }

  /** The measured power of each multipole, beside that of a model at some values. */
  default Optional<AngularPower> angularPower(Model model, double[] values) {
    return Optional.empty();
  }

  /** Estimates of the amplitude at an index, in which Ω is linear, at fixed other values. */
  default List<ClosedForm> closedForms(Model model, double[] values, int amplitude) {
    return List.of();
  }

  /** What a reader must know about errors that are quoted at a best fit. */
  default List<String> warningsAt(Model model, double[] bestFit) {
    return List.of();
  }

  /** What a reader must know about a posterior with these samples of all the values. */
  default List<Caveat> caveats(Model model, List<double[]> samples) {
    return List.of();
  }

  /** Where a posterior reaches the data's end, and whether ln L there is a mere convention. */
  record Caveat(String text, boolean byConvention) {}
}

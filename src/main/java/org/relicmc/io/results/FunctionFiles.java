package org.relicmc.io.results;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.finished.DataIdentity;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.emulation.RecordedFunction;
import org.relicmc.signal.user.NamedFunction;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

/**
 * What a folder keeps of a caller's functions, which a later command lacks: a digest of each, by
 * which another is told from it, and the values from which the figures can be drawn again.
 *
 * @param functions the stand-in for each, by name
 * @param data for each data set what {@link DataIdentity#of} gave, which stand-ins would not give
 *     again
 */
public record FunctionFiles(Map<String, SpectrumFunction> functions, List<String> data) {
  public static final String FILE = "functions.bin";

  /** What the key of a function's digest starts with, among the settings of a manifest. */
  static final String KEY = "function.";

  private static final int DIGEST_DRAWS = 4;
  private static final int DIGEST_FREQUENCIES = 128;

  /**
   * The low bits of a value that a digest ignores, so that another machine's rounding changes none.
   */
  private static final int IGNORED_BITS = 32;

  private static final int SAMPLES = 1000;
  private static final int SAMPLES_IF_SLOW = 250;

  /** A function, with the points at which it is to be called and the bands in which data see it. */
  private record Use(NamedFunction function, List<double[]> points, Set<Band> bands) {}

  /**
   * Each function by name, with its arguments at the truth and at some arrays of the fitted model's
   * values.
   */
  private static Map<String, Use> uses(
      Experiment experiment, Function<NamedFunction, List<double[]>> fitted) {
    Map<String, Use> uses = new TreeMap<>();
    BiConsumer<SignalPart, Function<NamedFunction, List<double[]>>> add =
        (part, values) ->
            part.spectrum()
                .function()
                .ifPresent(
                    function -> {
                      Use use =
                          uses.computeIfAbsent(
                              function.name(),
                              name -> new Use(function, new ArrayList<>(), new HashSet<>()));
                      experiment
                          .dataSets()
                          .forEach(set -> set.bandOf(part).ifPresent(use.bands::add));
                      values
                          .apply(function)
                          .forEach(all -> use.points.add(part.binding().arguments(all)));
                    });
    for (SignalPart part : experiment.signal().parts()) {
      add.accept(
          part,
          function ->
              experiment.hypothesis().determines(part) ? fitted.apply(function) : List.of());
    }
    Truth truth = experiment.truth();
    for (SignalPart part : truth.signal().parts()) {
      add.accept(
          part,
          function ->
              truth.model().determines(truth.values(), part)
                  ? List.of(truth.values().orStandIns(truth.model().parameters()))
                  : List.of());
    }
    return uses;
  }

  /**
   * The frequencies that the data which see a function span, with their figure; empty if none says.
   */
  private static Optional<Band> span(Use use) {
    return Optional.of(List.copyOf(use.bands))
        .filter(bands -> !bands.isEmpty())
        .map(Band::spanning)
        .map(band -> new Band(band.lowHz(), Math.max(band.highHz(), 1.5 * band.lowHz())));
  }

  /**
   * A digest of each function's values at the truth and at a few draws from the prior, under its
   * key in a manifest. A function that gives other values when it is asked again is refused.
   */
  public static Map<String, String> digests(Experiment experiment) {
    Function<NamedFunction, List<double[]>> draws =
        unused -> {
          JointPrior prior = new JointPrior(experiment.space());
          UniformRandomProvider random = new Seed(0).stream();
          return Stream.generate(() -> experiment.space().values(prior.draw(random)))
              .limit(DIGEST_DRAWS)
              .toList();
        };
    Map<String, String> digests = new TreeMap<>();
    uses(experiment, draws)
        .forEach(
            (name, use) -> {
              String digest = digest(use);
              if (!digest.equals(digest(use))) {
                throw new InputException(
                    "the function '%s' gives other values when it is called again with the same arguments; if it draws random numbers, give it a fixed seed"
                        .formatted(name));
              }
              digests.put(KEY + name, digest);
            });
    return digests;
  }

  private static String digest(Use use) {
    double[] hz =
        use.bands.stream()
            .flatMapToDouble(band -> Arrays.stream(band.grid(DIGEST_FREQUENCIES)))
            .sorted()
            .distinct()
            .toArray();
    long hash = 0;
    for (double[] row : use.function.at(use.function.abscissae().apply(hz), use.points)) {
      for (double value : row) {
        // An odd offset keeps round numbers, and those of single precision, off the edges of the
        // rounding.
        long bits = Math.abs(value) < 1e-130 ? 0 : Double.doubleToLongBits(value) + 0x5A5A5A5AL;
        hash = (Long.rotateLeft(hash, 23) ^ (bits >>> IGNORED_BITS)) * 0x9E3779B97F4A7C15L + 1;
      }
    }
    return "values " + HexFormat.of().toHexDigits(hash);
  }

  /**
   * Stages the values of a run's functions at its truth, its best fit and some samples, if it has
   * any function.
   */
  public static void write(OutputFolder folder, Posterior posterior) {
    Experiment experiment = posterior.experiment();
    Chains chains = posterior.result().chains();
    Map<String, Use> uses =
        uses(
            experiment,
            function ->
                Stream.concat(
                        Stream.of(posterior.bestFit()),
                        Arrays.stream(
                                Vectors.evenRows(
                                    chains.rows(), function.slow() ? SAMPLES_IF_SLOW : SAMPLES))
                            .mapToObj(row -> experiment.space().values(chains.point(row))))
                    .toList());
    if (uses.isEmpty()
        || uses.values().stream().anyMatch(use -> use.points.isEmpty() || use.bands.isEmpty())) {
      return;
    }
    folder.write(
        FILE,
        file -> {
          GZIPOutputStream packed = new GZIPOutputStream(file);
          DataOutputStream out = new DataOutputStream(new BufferedOutputStream(packed));
          out.writeUTF(
              posterior.observed().observations().stream()
                  .map(DataIdentity::of)
                  .collect(Collectors.joining(",")));
          out.writeInt(uses.size());
          for (Use use : uses.values()) {
            out.writeUTF(use.function.name());
            RecordedFunction.of(use.function, span(use).orElseThrow(), use.points).write(out);
          }
          out.flush();
          packed.finish();
        });
  }

  /** What a folder holds; empty if it has no such file. */
  static Optional<FunctionFiles> read(Path folder) {
    Path path = folder.resolve(FILE);
    if (!Files.exists(path)) {
      return Optional.empty();
    }
    // The whole is unpacked first, so that its checksum is verified before any length in it is
    // believed.
    try (InputStream packed = new GZIPInputStream(Files.newInputStream(path))) {
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(packed.readAllBytes()));
      List<String> data = List.of(in.readUTF().split(",", -1));
      Map<String, SpectrumFunction> functions = new HashMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        functions.put(in.readUTF(), RecordedFunction.read(in));
      }
      return Optional.of(new FunctionFiles(functions, data));
    } catch (IOException | NegativeArraySizeException e) {
      throw InputException.in(path, "this file is damaged");
    }
  }
}

package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataKinds;
import org.relicmc.data.DataSet;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.input.ParameterValues;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalModels;
import org.relicmc.signal.user.Definitions;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;

/** Turns the tree of a run file into an experiment. */
final class RunFileReader {
  private RunFileReader() {}

  static RunFile read(Path path, Node tree, RunFile.Request request) {
    RunFileContext context = new RunFileContext(path, request.effort());
    Section root = new Section(tree, "", context);
    for (String override : request.overrides()) {
      if (override.startsWith("prior.")) {
        expandPrior((Node.Mapping) tree, context);
      } else if (override.matches("(?s)signal(\\.\\d+|\\[\\d+])?\\.(?!\\d|include).*")) {
        Includes.expand((Node.Mapping) tree, context);
      }
      Overrides.apply((Node.Mapping) tree, override);
    }
    Includes.expand((Node.Mapping) tree, context);
    expandPrior((Node.Mapping) tree, context);
    Format.requireKnown(path, root.number("format", Format.VERSION));
    Map<String, InputException> suspects = new HashMap<>();
    Experiment experiment = experiment(root, request, suspects);
    return new RunFile(path, experiment, root, context, suspects);
  }

  /** Replaces the name of a prior file by its entries. */
  private static void expandPrior(Node.Mapping root, RunFileContext context) {
    if (root.entries().get("prior") instanceof Node.Scalar name && !name.text().isEmpty()) {
      root.entries().put("prior", PriorFile.read(context.locate(name)));
    }
  }

  private static Experiment experiment(
      Section root, RunFile.Request request, Map<String, InputException> suspects) {
    List<Section> components = root.sections("signal", "model");
    Section defined = root.optionalSection("define");
    Section prior = root.optionalSection("prior");
    Section injected = root.optionalSection("injection");
    List<Section> data = root.sections("data", "");
    Section sampler = root.optionalSection("sampler");
    boolean compress =
        root.choice("likelihood", List.of("compressed", "direct"), "compressed")
            .equals("compressed");
    Section fisher = root.optionalSection("fisher");
    Cosmology cosmology = Cosmology.read(root, Cosmology.DEFAULT_HUBBLE);
    Seed seed =
        new Seed(
            root.has("seed")
                ? root.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE)
                : root.keep("seed", request.fallbackSeed().getAsLong()));
    root.refuseUnread();

    Givens givens = new Givens(prior, injected, defined, request.catalogue().priors());
    Definitions definitions = new Definitions(defined, cosmology, givens);
    List<Parameter> parameters = new ArrayList<>();
    Signal signal =
        new Signal(
            definitions.bind(
                parts(components, cosmology, givens, definitions, request.catalogue()), parameters),
            cosmology);
    List<Instrument> instruments = new ArrayList<>();
    List<DataKind.Unfinished> unfinished =
        data.stream()
            .map(
                section ->
                    DataKinds.read(section, request.catalogue().data(), parameters, instruments))
            .toList();
    definitions.complete(parameters);
    givens.refuseTypo(
        name ->
            definitions.defines(name) || parameters.stream().anyMatch(p -> p.name().equals(name)));
    suspects.putAll(givens.suspects());
    PriorReader reader =
        new PriorReader(parameters, definitions, prior, injected, request.catalogue().priors());
    Hypothesis hypothesis = reader.hypothesis(signal, instruments);
    if (hypothesis.space().dimension() > Limits.PARAMETERS) {
      throw root.error("prior", "more free parameters than the limit of " + Limits.PARAMETERS);
    }
    Truth truth = new Truth(hypothesis.model(), reader.injection());
    SamplerSettings settings =
        SamplerReader.read(sampler, hypothesis.space().dimension(), request.campaign());
    Values start = fisherStart(fisher, hypothesis);
    DataKind.Setting setting =
        new DataKind.Setting(hypothesis.model(), truth, band -> hypothesis.features(truth, band));
    // Release 0.1.0 wrote 'format' into every run.yaml and knew only centres, so that key settles
    // what the segments are.
    List<DataSet> sets =
        unfinished.stream()
            .map(set -> set.finish(setting))
            .map(set -> root.has("format") ? set.from(set.source()) : set)
            .toList();
    root.finish();
    return new Experiment(hypothesis, truth, sets, settings, compress, start, seed);
  }

  private static List<Signal.Part> parts(
      List<Section> components,
      Cosmology cosmology,
      Givens givens,
      Definitions definitions,
      Catalogue catalogue) {
    List<Signal.Part> parts = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Section section : components) {
      Signal.Part part = SignalModels.read(section, cosmology, givens, catalogue.signals());
      section.finish();
      for (Parameter parameter : part.parameters()) {
        if (!taken.add(parameter.name()) && !definitions.defines(parameter.name())) {
          throw section.error(
              "model",
              "another component already has the parameter '"
                  + parameter.name()
                  + "'; give this one a 'suffix', or to share it, set it in 'define'");
        }
      }
      parts.add(part);
    }
    return parts;
  }

  private static Values fisherStart(Section fisher, Hypothesis hypothesis) {
    Section start = fisher.optionalSection("start");
    Values values = ParameterValues.read(start, hypothesis.model().parameters());
    ParameterSpace space = hypothesis.space();
    for (String name : start.keys()) {
      int a = space.names().indexOf(name);
      if (a < 0
          || !Double.isFinite(space.free().get(a).coordinate(values.find(name).orElseThrow()))) {
        throw start.error(
            name,
            a < 0
                ? "it is not free, so a start has no effect"
                : "it is fitted in its logarithm, so it must be above 0");
      }
    }
    if (start.keys().isEmpty()) {
      fisher.resolved().clear();
    }
    return values;
  }
}

package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.relicmc.data.NoiseKeys;
import org.relicmc.model.Model;

/**
 * Reads the key {@code truth}: the model that made the data, where it differs from the fitted one.
 */
final class TruthKeys {
  private static final String SIGNAL = "signal";
  private static final String DEFINE = "define";
  private static final String DETECTOR = "detector";
  private static final String NO_SIGNAL = "none";

  private final Section truth;
  private final ModelKeys.Sections fitted;
  private final Section injected;

  TruthKeys(Section truth, ModelKeys.Sections fitted, Section injected) {
    this.truth = truth;
    this.fitted = fitted;
    this.injected = injected;
  }

  /**
   * The truth's model, or nothing if the key is absent or states only what is fitted. What it does
   * not state is as in the fit.
   *
   * @param withNoiseModel the fitted data sets that can take a noise factor
   */
  Optional<ModelKeys> read(
      Function<ModelKeys.Sections, ModelKeys> reader, List<Section> withNoiseModel) {
    if (truth.keys().isEmpty()) {
      return Optional.empty();
    }
    List<Section> components = components();
    Section defined =
        truth.has(DEFINE)
            ? truth.optionalSection(DEFINE)
            : fitted.defined().copy(name -> !injected.keys().contains(name));
    Optional<Section> changes =
        truth.has(DETECTOR) ? Optional.of(truth.section(DETECTOR, "name")) : Optional.empty();
    truth.refuseUnread();
    List<Section> data = new ArrayList<>();
    for (Section set : fitted.data()) {
      // Where no data set can take a factor, each is offered it, and says why not.
      boolean factors = withNoiseModel.isEmpty() || withNoiseModel.contains(set);
      Predicate<String> offered = key -> factors || !NoiseKeys.FACTORS.contains(key);
      data.add(
          changes.isPresent()
              ? set.replacing(DETECTOR, "name", changes.get().copy(offered))
              : set.copy(key -> true));
    }
    ModelKeys model = reader.apply(new ModelKeys.Sections(components, defined, data));
    changes.ifPresent(keys -> record(keys, data));
    if (truth.has(DEFINE)) {
      model.definitions.complete(model.parameters);
      model.checkDefined();
    }
    boolean same =
        identities(components).equals(identities(fitted.components()))
            && identities(List.of(defined)).equals(identities(List.of(fitted.defined())))
            && identities(data).equals(identities(fitted.data()));
    return same ? Optional.empty() : Optional.of(model);
  }

  /** What has been read of some maps, by which two runs are told apart. */
  private static List<Map<String, String>> identities(List<Section> sections) {
    return sections.stream().map(section -> Settings.of(section, Map.of()).identity()).toList();
  }

  /** The model of these keys. Only definitions of the truth's own are reported of it. */
  Model model(ModelKeys keys) {
    return keys.model(
        truth.has(DEFINE)
            ? keys.definitions.quantities(keys.parameters, name -> false, List.of())
            : List.of());
  }

  private List<Section> components() {
    if (!truth.has(SIGNAL)) {
      return fitted.components().stream().map(component -> component.copy(key -> true)).toList();
    } else if (truth.peek(SIGNAL).equals(NO_SIGNAL)) {
      truth.text(SIGNAL);
      return List.of();
    }
    return truth.sections(SIGNAL, "model");
  }

  /** Records the changed keys as a detector has read them. One that none has read is an error. */
  private void record(Section changes, List<Section> data) {
    List<Section> detectors = data.stream().flatMap(set -> set.children().stream()).toList();
    truth.require(!detectors.isEmpty(), DETECTOR, "no data set names a detector");
    changes.adopt(detectors);
    changes.finish();
  }
}

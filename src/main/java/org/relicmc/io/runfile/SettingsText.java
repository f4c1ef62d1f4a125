package org.relicmc.io.runfile;

import java.util.Map;
import org.relicmc.support.Numbers;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;

/** Resolved settings as a run file. */
public final class SettingsText {
  private SettingsText() {}

  public static String of(Map<String, Object> settings) {
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
    options.setSplitLines(false);
    options.setDereferenceAliases(true);
    return new Yaml(new PortableNumbers(options), options).dump(settings);
  }

  /** Writes numbers that YAML 1.1 readers, PyYAML among them, also take for numbers. */
  private static final class PortableNumbers extends Representer {
    PortableNumbers(DumperOptions options) {
      super(options);
      representers.put(Double.class, value -> scalar((Double) value));
    }

    private org.yaml.snakeyaml.nodes.Node scalar(double value) {
      String text = Numbers.exact(value).replaceFirst("e(?=\\d)", "e+");
      return representScalar(text.contains(".") ? Tag.FLOAT : Tag.INT, text);
    }
  }
}

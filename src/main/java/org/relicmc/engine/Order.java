package org.relicmc.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.text.Json;
import org.relicmc.signal.user.SpectrumFunction;

/**
 * What Python sends with a command or a new model, as JSON: the {@code words} of a command line,
 * its working {@code directory}, its {@code functions} and whether it shows {@code progress}.
 */
record Order(Object json) {
  static Order parse(String text) {
    try {
      return new Order(Json.parse(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A command's arguments, or for a model the run file and then its overrides. */
  List<String> words() {
    return ((List<?>) Json.at(json, "words")).stream().map(String::valueOf).toList();
  }

  boolean hasFunctions() {
    return !((Map<?, ?>) Json.at(json, "functions")).isEmpty();
  }

  boolean showsProgress() {
    return Json.text(json, "progress").equals("true");
  }

  /**
   * The folder from which Python's relative paths start. Java cannot change its own, so this is
   * absolute once Python has moved; until then it is empty, and messages name files as given.
   */
  Path directory() {
    Path here = Path.of("");
    Path there = Path.of(Json.text(json, "directory"));
    try {
      return there.equals(here.toAbsolutePath()) && Files.isSameFile(there, Path.of("."))
          ? here
          : there;
    } catch (IOException e) {
      return there;
    }
  }

  /** What a run can name, with Python's functions, which are evaluated through the current call. */
  Catalogue catalogue(Supplier<Call> current) {
    Map<String, SpectrumFunction> functions = new HashMap<>();
    ((Map<?, ?>) Json.at(json, "functions"))
        .forEach(
            (name, signature) ->
                functions.put(
                    name.toString(),
                    new PythonFunction(name.toString(), (Map<?, ?>) signature, current)));
    return Catalogue.BUILT_IN.with(functions);
  }

  /**
   * A function in Python.
   *
   * @param signature the text of each parameter's default by name, which is empty if it has none
   */
  private record PythonFunction(String name, Map<?, ?> signature, Supplier<Call> current)
      implements SpectrumFunction {
    @Override
    public List<String> parameters() {
      return signature.keySet().stream().map(String::valueOf).toList();
    }

    @Override
    public Map<String, Double> defaults() {
      return parameters().stream()
          .filter(parameter -> !Json.text(signature, parameter).isEmpty())
          .collect(
              Collectors.toMap(
                  parameter -> parameter,
                  parameter -> Double.valueOf(Json.text(signature, parameter))));
    }

    @Override
    public double[][] at(double[] abscissae, double[][] points) {
      return current.get().evaluate(name, abscissae, points);
    }
  }
}

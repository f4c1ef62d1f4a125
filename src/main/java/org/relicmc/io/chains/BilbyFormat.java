package org.relicmc.io.chains;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.relicmc.formula.Expression;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.text.Json;
import org.relicmc.io.text.Latex;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.NumberText;

/**
 * bilby's result, in JSON or HDF5: its table "posterior", with the priors and the sampler's name.
 */
final class BilbyFormat implements ChainFormat {
  private static final Set<String> KEPT =
      Set.of("sampler", "priors", "search_parameter_keys", "sampler_kwargs");
  private static final Set<String> BOOKKEEPING = Set.of("log_likelihood", "log_prior", "weights");
  private static final Pattern NESTED =
      Pattern.compile("(?i).*(nest|nessai|polychord|nautilus|poco|smc).*");

  @Override
  public boolean recognises(Source source) {
    return source.isJson()
        || (source.isHdf()
            && source.readHdf(file -> file.getChildren().containsKey("search_parameter_keys")));
  }

  @Override
  public List<Path> filesIn(Path folder, List<Path> entries) {
    List<Path> results =
        entries.stream()
            .filter(
                file ->
                    String.valueOf(file.getFileName())
                        .matches(".*_result\\.(json(\\.gz)?|hdf5|h5)"))
            .toList();
    return results.size() == 1 ? results : List.of();
  }

  @Override
  public RawTable read(Source source) {
    Map<String, Object> facts = new HashMap<>();
    Map<String, double[]> posterior =
        source.isJson()
            ? fromJson(source, facts)
            : source.readHdf(file -> fromHdf(source, file, facts));
    if (posterior.values().stream().mapToInt(values -> values.length).distinct().count() != 1) {
      throw source.error(
          "expected bilby's result, with a table 'posterior' whose columns are of one length");
    }
    String sampler = Json.text(facts, "sampler").replace("null", "");
    List<Column> columns = new ArrayList<>();
    posterior.forEach(
        (name, values) ->
            columns.add(
                new Column(
                    name, BOOKKEEPING.contains(name) ? Role.of(name) : Role.PARAMETER, values)));
    String format = sampler.isEmpty() ? "bilby" : "bilby (" + sampler + ")";
    RawTable table = new RawTable(source.path(), format, columns);
    List<String> searched =
        Json.at(facts, "search_parameter_keys") instanceof List<?> keys
            ? keys.stream().map(Object::toString).toList()
            : List.of();
    for (String name : searched) {
      if (!posterior.containsKey(name)) {
        throw source.error("its posterior has no column of numbers for '" + name + "'");
      }
    }
    table.sampledOnly(searched);
    table
        .quantities()
        .forEach(
            column ->
                table.describe(
                    column.name(),
                    traits -> described(traits, Json.at(facts, "priors", column.name()))));
    int walkers = (int) NumberText.parse(Json.text(facts, "sampler_kwargs", "nwalkers")).orElse(0);
    if (NESTED.matcher(sampler).matches()) {
      table.origin = Origin.DRAWS;
    } else if (sampler.equalsIgnoreCase("emcee") && walkers > 0 && table.rows() % walkers == 0) {
      table.walkersInTurn(walkers);
    }
    return table;
  }

  /** An argument of a prior, which is an object or, in older results, the text of a call. */
  private static String argument(Object prior, String key) {
    if (!(prior instanceof String call)) {
      return Json.text(prior, "kwargs", key);
    }
    Matcher found =
        Pattern.compile("\\b" + key + "=(?:'([^']*)'|((?:[\\w.]+\\([^)]*\\)|[^,)])+))")
            .matcher(call);
    return !found.find()
        ? ""
        : found.group(1) != null ? found.group(1).replace("\\\\", "\\") : found.group(2);
  }

  private static Traits described(Traits traits, Object prior) {
    String label = argument(prior, "latex_label");
    return traits
        .labelled(label.contains("$") ? Latex.ofMixed(label) : "")
        .within(
            Expression.number(argument(prior, "minimum")),
            Expression.number(argument(prior, "maximum")))
        .shaped(
            (prior instanceof String call ? call : Json.text(prior, "__name__"))
                .startsWith("LogUniform"),
            argument(prior, "boundary").equals("periodic"));
  }

  /** Streams the file, most of which is other copies of the samples. */
  private static Map<String, double[]> fromJson(Source source, Map<String, Object> facts) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    try (InputStream in = TextFile.bytes(source.path());
        JsonParser parser = Json.parser(in)) {
      parser.nextToken();
      forEachField(
          parser,
          key -> {
            if (KEPT.contains(key)) {
              facts.put(key, Json.value(parser));
            } else if (key.equals("posterior")) {
              forEachField(
                  parser,
                  part -> {
                    if (part.equals("content")) {
                      forEachField(
                          parser,
                          name -> numbers(parser).ifPresent(values -> columns.put(name, values)));
                    }
                  });
            }
          });
      // A gzipped file meets its checksum only at its end.
      in.transferTo(OutputStream.nullOutputStream());
    } catch (JsonProcessingException e) {
      throw source.error("not valid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw TextFile.unreadable(source.path(), e);
    }
    return columns;
  }

  /** Reads the value of a field, or leaves it alone. */
  @FunctionalInterface
  private interface FieldReader {
    void read(String key) throws IOException;
  }

  private static void forEachField(JsonParser parser, FieldReader reader) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        reader.read(key);
        parser.skipChildren();
      }
    }
  }

  /**
   * A list of real numbers; empty for anything else, such as a complex SNR or a waveform's name.
   */
  private static Optional<double[]> numbers(JsonParser parser) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    boolean real = parser.currentToken() == JsonToken.START_ARRAY;
    for (boolean list = real;
        list && parser.nextToken() != JsonToken.END_ARRAY;
        parser.skipChildren()) {
      boolean number = parser.currentToken().isNumeric();
      real &= number || parser.currentToken() == JsonToken.VALUE_NULL;
      values.add(number ? parser.getDoubleValue() : Double.NaN);
    }
    return real ? Optional.of(values.build().toArray()) : Optional.empty();
  }

  private static Map<String, double[]> fromHdf(
      Source source, Group file, Map<String, Object> facts) {
    Function<String, Object> data =
        name ->
            file.getChildren().get(name) instanceof Dataset dataset && !dataset.isEmpty()
                ? dataset.getData()
                : "";
    facts.put("sampler", data.apply("sampler"));
    facts.put(
        "search_parameter_keys",
        data.apply("search_parameter_keys") instanceof String[] keys ? List.of(keys) : List.of());
    if (file.getChildren().get("sampler_kwargs") instanceof Group options
        && options.getChildren().get("nwalkers") instanceof Dataset walkers) {
      facts.put("sampler_kwargs", Map.of("nwalkers", walkers.getData().toString()));
    }
    try {
      facts.put("priors", Json.parse(data.apply("priors").toString()));
    } catch (IOException e) {
      source.warn(source.path() + ": its priors are not JSON, so no bounds are known");
    }
    Map<String, double[]> columns = new LinkedHashMap<>();
    if (file.getChildren().get("posterior") instanceof Group posterior) {
      posterior
          .getChildren()
          .forEach(
              (name, node) -> {
                if (node instanceof Dataset dataset) {
                  Hdf.numbers(source, dataset).ifPresent(values -> columns.put(name, values));
                }
              });
    }
    return columns;
  }
}

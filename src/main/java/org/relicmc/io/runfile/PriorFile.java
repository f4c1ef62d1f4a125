package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.formula.Expression;
import org.relicmc.io.text.TextFile;
import org.relicmc.io.yaml.Node;

/** Splits a bilby prior file into its {@code name = expression} statements. */
final class PriorFile {
  private static final Pattern STATEMENT =
      Pattern.compile("\\s*([\\p{L}_*][\\p{L}\\p{N}_*]*)\\s*=(.*)", Pattern.DOTALL);

  private PriorFile() {}

  static Node.Mapping read(Path path) {
    return parse(path.toString(), TextFile.read(path));
  }

  /** A statement runs on while a bracket is open. Comments are dropped, but not inside quotes. */
  static Node.Mapping parse(String source, String text) {
    Node.Mapping priors = new Node.Mapping(new Node.Location(source, 0));
    StringBuilder statement = new StringBuilder();
    List<String> lines = text.lines().toList();
    int first = 0;
    int depth = 0;
    for (int number = 1; number <= lines.size(); number++) {
      first = statement.isEmpty() ? number : first;
      String code = withoutComment(lines.get(number - 1), new Node.Location(source, number));
      boolean continued = code.endsWith("\\");
      statement.append(code, 0, code.length() - (continued ? 1 : 0));
      statement.append(code.isEmpty() ? "" : " ");
      depth += bracketBalance(code);
      if (depth <= 0 && !continued && !statement.isEmpty()) {
        Node.Location location = new Node.Location(source, first);
        Matcher matcher = STATEMENT.matcher(statement);
        if (!matcher.matches()) {
          throw location.error("expected 'name = Class(arguments)' or 'name = number'");
        }
        priors.add(matcher.group(1), location, new Node.Scalar(location, matcher.group(2).strip()));
        statement.setLength(0);
        depth = 0;
      }
    }
    if (!statement.isEmpty()) {
      throw new Node.Location(source, first).error("a bracket opened here is never closed");
    }
    return priors;
  }

  private static String withoutComment(String line, Node.Location location) {
    int at = 0;
    while (at < line.length() && line.charAt(at) != '#') {
      at = next(line, at);
      if (at < 0) {
        throw location.error("a quotation mark is never closed");
      }
    }
    return line.substring(0, at).strip();
  }

  private static int bracketBalance(String code) {
    int balance = 0;
    for (int at = 0; at < code.length(); at = next(code, at)) {
      balance += code.charAt(at) == '(' ? 1 : code.charAt(at) == ')' ? -1 : 0;
    }
    return balance;
  }

  /** The position after a character or a whole string; negative if the string never closes. */
  private static int next(String text, int at) {
    return "'\"".indexOf(text.charAt(at)) >= 0 ? Expression.afterString(text, at) : at + 1;
  }
}

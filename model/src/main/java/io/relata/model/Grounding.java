package io.relata.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A predicate applied to objects, such as {@code Friends(Anna,Beate)}: the key of a fact. */
public record Grounding(String predicate, List<String> arguments) {
  private static final String PUNCTUATION = "(),\"";
  private static final Pattern TOKEN =
      Pattern.compile("\\s*+(?:\"((?:[^\"]++|\"\")*+)\"|([^(),\"]++))\\s*+");

  public Grounding {
    requireNonNull(predicate);
    arguments = List.copyOf(arguments);
  }

  public static Grounding of(String predicate, String... arguments) {
    return new Grounding(predicate, List.of(arguments));
  }

  /** Reads what {@link #toString} writes. Spaces around names are ignored. */
  public static Grounding parse(String text) {
    String rest = text.strip().replaceFirst("\\(\\s*+\\)$", "");
    List<String> names = new ArrayList<>();
    Matcher token = TOKEN.matcher(rest);
    int at = 0;
    while (at <= rest.length() && token.region(at, rest.length()).lookingAt()) {
      names.add(
          token.group(1) != null ? token.group(1).replace("\"\"", "\"") : token.group(2).strip());
      at = token.end();
      if (rest.substring(at).equals(names.size() == 1 ? "" : ")")) {
        return new Grounding(names.get(0), names.subList(1, names.size()));
      }
      if (!rest.startsWith(names.size() == 1 ? "(" : ",", at++)) {
        break;
      }
    }
    throw new BadInputException(
        "'" + text + "' is not a ground fact; write it as name or name(a,b)");
  }

  /** As in RDDL, without spaces. A name with brackets, commas or quotes is quoted as in CSV. */
  @Override
  public String toString() {
    return arguments.isEmpty()
        ? quoted(predicate)
        : arguments.stream()
            .map(Grounding::quoted)
            .collect(Collectors.joining(",", quoted(predicate) + "(", ")"));
  }

  private static String quoted(String name) {
    boolean plain =
        !name.isEmpty()
            && name.equals(name.strip())
            && name.chars().noneMatch(c -> PUNCTUATION.indexOf(c) >= 0);
    return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
  }
}

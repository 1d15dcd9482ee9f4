package io.relata.data.shared;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Joiner;
import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Primitives;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and writes JSON trees. Whatever is wrong with one is a {@link BadInputException}. */
public final class JsonText {
  private static final String VERSION = "formatVersion";

  private JsonText() {}

  // Making it takes a fifth of a brief command's time, so that waits until it is needed.
  private static final class Lazy {
    static final ObjectMapper MAPPER =
        JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(
                DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .build();
  }

  public static ObjectMapper mapper() {
    return Lazy.MAPPER;
  }

  /** As {@code toString} has it, but without making a mapper for a plain tree. */
  public static String line(JsonNode json) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(text);
        JsonParser in = json.traverse()) {
      while (in.nextToken() != null) {
        if (in.hasToken(JsonToken.VALUE_EMBEDDED_OBJECT)) {
          mapper().writeValue(out, in.getEmbeddedObject());
        } else {
          out.copyCurrentEvent(in);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** An object that starts with its format's version. */
  public static ObjectNode versioned(int version) {
    return object().put(VERSION, version);
  }

  /** Refuses a document without a version, or from a later release. Returns its version. */
  public static int checkVersion(JsonNode document, int newest) {
    JsonNode version = field(document, VERSION);
    if (!version.isInt() || version.intValue() < 1 || version.intValue() > newest) {
      throw new BadInputException(
          "format version "
              + version
              + " is unknown to this release of Relata, which reads up to "
              + newest);
    }
    return version.intValue();
  }

  /** Reads a file with {@code reader}, and puts the file's name before any complaint. */
  public static <T> T read(Path file, Function<JsonNode, T> reader) {
    JsonNode document = parse(TextFiles.read(file), file.toString());
    return at(file.toString(), () -> reader.apply(document));
  }

  /** Runs {@code reader}, and puts {@code place} before any complaint. */
  public static <T> T at(String place, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadInputException e) {
      throw new BadInputException(place + ": " + e.getMessage(), e);
    }
  }

  public static JsonNode parse(String text, String source) {
    try {
      JsonNode document = mapper().readTree(text);
      if (document.isMissingNode()) {
        throw new BadInputException(source + ": empty, but JSON is expected");
      }
      return document;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place = at == null ? source : source + ":" + at.getLineNr() + ":" + at.getColumnNr();
      // Jackson goes on to talk about its own settings.
      String cause =
          e.getOriginalMessage()
              .replaceFirst("(?s)( \\((start marker|for |bound as)|, from `|: enable `).*", "");
      throw new BadInputException(place + ": not valid JSON: " + cause, e);
    }
  }

  /** Reads a record. A complaint names the key, or is the record's own. */
  public static <T> T bind(JsonNode json, Class<T> type) {
    return bind(json, type, "");
  }

  /** The same for a record that stands under a key. */
  public static <T> T bind(JsonNode json, Class<T> type, String key) {
    try {
      return mapper().treeToValue(json, type);
    } catch (JsonProcessingException e) {

      List<String> path =
          e instanceof JsonMappingException mapping
              ? mapping.getPath().stream()
                  .map(JsonMappingException.Reference::getFieldName)
                  .filter(Objects::nonNull)
                  .toList()
              : List.of();
      JsonNode value = json.at(path.stream().map(part -> "/" + part).collect(Collectors.joining()));
      String name =
          Stream.concat(Stream.of(key).filter(part -> !part.isEmpty()), path.stream())
              .collect(Collectors.joining("."));
      if ((e instanceof ValueInstantiationException || e.getCause() instanceof BadInputException)
          && e.getCause() instanceof IllegalArgumentException refusal) {
        throw new BadInputException(
            (name.isEmpty() || String.valueOf(refusal.getMessage()).contains(name)
                    ? ""
                    : name + ": ")
                + refusal.getMessage(),
            e);
      }
      throw new BadInputException(
          value
              + " is not a valid "
              + (name.isEmpty() ? type.getSimpleName() : name)
              + expectation(e),
          e);
    }
  }

  private static String expectation(JsonProcessingException failure) {
    if (Throwables.getRootCause(failure) instanceof InputCoercionException) {
      return "; it is too large";
    }
    if (!(failure instanceof MismatchedInputException mismatch)
        || mismatch.getTargetType() == null) {
      return "";
    }
    Class<?> wanted = Primitives.wrap(mismatch.getTargetType());
    if (wanted.isEnum()) {
      return "; expected one of " + Joiner.on(", ").join(wanted.getEnumConstants());
    }
    if (Number.class.isAssignableFrom(wanted)) {
      return wanted == Double.class || wanted == Float.class
          ? "; expected a number"
          : "; expected a whole number";
    }
    return wanted == Boolean.class
        ? "; expected true or false"
        : Collection.class.isAssignableFrom(wanted)
            ? "; expected a list"
            : wanted.isRecord() ? "" : "; expected a name";
  }

  public static JsonNode field(JsonNode object, String name) {
    if (!object.hasNonNull(name)) {
      throw new BadInputException("\"" + name + "\" is missing");
    }
    return object.get(name);
  }

  /** Refuses an object's first unknown key, with the nearest known one. */
  public static void checkKeys(JsonNode object, Collection<String> known) {
    for (Map.Entry<String, JsonNode> entry : entries(object)) {
      if (!known.contains(entry.getKey())) {
        throw new BadInputException(
            "unknown key '" + entry.getKey() + "'" + Suggestions.orList(entry.getKey(), known));
      }
    }
  }

  public static String text(JsonNode node) {
    return expect(node, node.isTextual(), "a string").textValue();
  }

  public static double number(JsonNode node) {
    return expect(node, node.isNumber(), "a number").doubleValue();
  }

  /** An optional boolean, which other programs also write as a number or a word. */
  public static boolean flag(JsonNode object, String name) {
    JsonNode node = object.path(name);
    if (node.isNumber()) {
      return node.doubleValue() != 0;
    }
    String word = node.asText().strip().toLowerCase(Locale.ROOT);
    if (object.hasNonNull(name)) {
      at(name, () -> expect(node, word.equals("true") || word.equals("false"), "true or false"));
    }
    return word.equals("true");
  }

  public static int count(JsonNode node) {
    return expect(
            node,
            node.canConvertToExactIntegral() && node.canConvertToInt() && node.intValue() >= 0,
            "a whole number from 0")
        .intValue();
  }

  public static List<JsonNode> elements(JsonNode node) {
    return ImmutableList.copyOf(expect(node, node.isArray(), "a list"));
  }

  public static List<String> texts(JsonNode node) {
    return elements(node).stream().map(JsonText::text).toList();
  }

  public static Set<Map.Entry<String, JsonNode>> entries(JsonNode node) {
    return expect(node, node.isObject(), "an object").properties();
  }

  /** The constant whose name, in lower case, is {@code name}. */
  public static <E extends Enum<E>> E constant(Class<E> type, String name) {
    List<String> names = Arrays.stream(type.getEnumConstants()).map(JsonText::name).toList();
    int index = names.indexOf(name.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new BadInputException("unknown value '" + name + "'" + Suggestions.orList(name, names));
    }
    return type.getEnumConstants()[index];
  }

  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static JsonNode expect(JsonNode node, boolean fits, String expected) {
    if (!fits) {
      String found = node.toString();
      throw new BadInputException(
          "expected "
              + expected
              + ", but found "
              + (found.length() > 40 ? found.substring(0, 40) + "..." : found));
    }
    return node;
  }
}

package io.relata.experiment.shared;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a file of settings in JSON or YAML. */
public final class ConfigFiles {
  private static final ObjectMapper YAML =
      YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(YAMLParser.Feature.PARSE_BOOLEAN_LIKE_WORDS_AS_STRINGS)
          .build();

  private ConfigFiles() {}

  /** Puts the file's name before any complaint of the reader. */
  public static <T> T read(Path file, Function<JsonNode, T> reader) {
    String text = TextFiles.read(file);
    String name = file.toString().toLowerCase(Locale.ROOT);
    JsonNode json =
        name.endsWith(".json")
                || (!name.matches(".*\\.ya?ml") && text.stripLeading().matches("(?s)[{/].*"))
            ? JsonText.parse(text, file.toString())
            : yaml(text, file);
    return JsonText.at(file.toString(), () -> reader.apply(json));
  }

  private static JsonNode yaml(String text, Path file) {
    // YAML forbids tabs in indentation, but editors put them there. DOS ends a file with Ctrl-Z.
    String spaced =
        Pattern.compile("(?m)^[ \\t]+")
            .matcher(text.replace("\u001a", ""))
            .replaceAll(indent -> indent.group().replace("\t", "    "));
    try {
      List<JsonNode> documents =
          YAML
              .readerFor(JsonNode.class)
              .<JsonNode>readValues(YAML.createParser(spaced))
              .readAll()
              .stream()
              .filter(
                  document ->
                      document != null
                          && !document.isNull()
                          && !(document.isTextual() && document.asText().isEmpty()))
              .toList();
      if (documents.size() > 1) {
        throw new BadInputException(
            file + ": it holds " + documents.size() + " YAML documents, but one is expected");
      }
      return documents.isEmpty() ? JsonText.object() : documents.get(0);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new BadInputException(
          file
              + (at == null ? "" : ":" + at.getLineNr() + ":" + at.getColumnNr())
              + ": not valid YAML: "
              + e.getOriginalMessage()
                  .lines()
                  .filter(line -> !line.isBlank() && !line.startsWith(" "))
                  .collect(Collectors.joining(", ")),
          e);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }
}

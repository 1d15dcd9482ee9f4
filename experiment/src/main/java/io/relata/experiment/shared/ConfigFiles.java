package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;

/** Reads a file of settings in JSON or YAML. */
public final class ConfigFiles {

  private ConfigFiles() {}

  /** Puts the file's name before any complaint of the reader. */
  public static <T> T read(Path file, Function<JsonNode, T> reader) {
    String text = TextFiles.readSource(file);
    String name = file.toString().toLowerCase(Locale.ROOT);
    JsonNode json =
        name.endsWith(".json")
                || (!name.matches(".*\\.ya?ml") && text.stripLeading().matches("(?s)[{/].*"))
            ? JsonText.parse(text, file.toString())
            : YamlText.parse(text, file.toString());
    return JsonText.at(file.toString(), () -> reader.apply(json));
  }
}

package io.relata.experiment.internal.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import io.relata.data.shared.JsonText;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/** Makes a page that is one file: the data, the scripts that draw it, and uPlot. */
public final class Pages {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot";

  private Pages() {}

  /** The scripts put the data into the page as text nodes only. */
  public static void write(Path file, String title, JsonNode data, String... scripts)
      throws IOException {
    StringBuilder code =
        new StringBuilder(resource(UPLOT + ".iife.min.js")).append(resource("page.js"));
    for (String script : scripts) {
      code.append(resource(script));
    }
    AtomicFiles.write(
        file,
        """
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <title>%s</title><style>%s</style></head>
        <body><main></main><noscript>This page needs JavaScript.</noscript>
        <script type="application/json" id="data">%s</script>
        <script>%s</script></body></html>
        """
            .formatted(
                Base64.getEncoder()
                    .encodeToString(
                        Hashing.sha256().hashString(code, StandardCharsets.UTF_8).asBytes()),
                HtmlEscapers.htmlEscaper().escape(title),
                resource(UPLOT + ".min.css") + resource("page.css"),
                data.toString().replace("<", "\\u003c"),
                code));
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(
            requireNonNull(Pages.class.getResource(name), name), StandardCharsets.UTF_8)
        .replace("\r\n", "\n");
  }

  /** A run's metrics by name, as means over at most this many runs of consecutive lines. */
  public static ObjectNode curves(List<JsonNode> lines, int points) {
    ObjectNode curves = JsonText.object();
    Set<String> names = new LinkedHashSet<>();
    lines.forEach(line -> line.fieldNames().forEachRemaining(names::add));
    names.remove("formatVersion");
    for (List<JsonNode> part :
        Lists.partition(lines, Math.max(1, (lines.size() + points - 1) / points))) {
      for (String name : names) {
        OptionalDouble mean =
            part.stream()
                .filter(line -> line.path(name).isNumber())
                .mapToDouble(line -> line.get(name).asDouble())
                .average();
        curves.withArrayProperty(name).add(mean.isPresent() ? (Double) mean.getAsDouble() : null);
      }
    }
    return curves;
  }
}

package io.relata.cli.internal.serving;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.support.shared.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.function.Function;
import org.apache.commons.io.input.BOMInputStream;

/** Answers each line of JSON on standard input with one. */
public final class JsonLines {
  private JsonLines() {}

  /**
   * It ends with the input, or when nobody reads the answers any more. A bad line gets an error.
   */
  public static void serve(Function<JsonNode, ObjectNode> server, PrintWriter out)
      throws IOException {
    InputStream in = BOMInputStream.builder().setInputStream(System.in).get();
    for (long number = 1; !out.checkError(); number++) {
      try {
        String text = Lines.next(in);
        if (text == null) {
          return;
        }
        if (!text.isBlank()) {
          out.println(server.apply(JsonText.parse(text, "line " + number)));
        }
      } catch (BadInputException | NotFiniteException e) {
        out.println(JsonText.object().put("error", e.getMessage()));
      }
    }
  }

  static boolean asksToDescribe(JsonNode line) {
    return line.path("type").asText().equals("describe");
  }
}

package io.relata.cli.internal.display;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A command's results, one for each instance. Each value goes into the JSON and into a table. */
public final class Results {
  private final ArrayNode json;
  private final Set<String> headings = new LinkedHashSet<>();
  private final List<Map<String, Object>> rows = new ArrayList<>();

  /** They are a document's list under a key. */
  public Results(ObjectNode document, String key) {
    json = document.putArray(key);
  }

  public Row add(String instance) {
    return new Row().put("instance", "instance", instance);
  }

  /** One instance's results. */
  public final class Row {
    private final ObjectNode own = json.addObject();
    private final Map<String, Object> cells = new HashMap<>();

    private Row() {
      rows.add(cells);
    }

    public Row put(String key, String heading, Object value) {
      return put(key, heading, value, value);
    }

    public Row put(String key, String heading, @Nullable Object value, Object shown) {
      own.set(key, JsonText.mapper().valueToTree(value));
      headings.add(heading);
      cells.put(heading, shown);
      return this;
    }

    /** Shown to six places. */
    public Row putExact(String key, String heading, double value) {
      return put(key, heading, value, String.format(Locale.ROOT, "%.6f", value));
    }

    /** For what has no column. */
    public ObjectNode json() {
      return own;
    }
  }

  @Override
  public String toString() {
    Table table = new Table(headings.toArray(String[]::new));
    for (Map<String, Object> row : rows) {
      table.add(headings.stream().map(heading -> row.getOrDefault(heading, "")).toArray());
    }
    return table.toString();
  }
}

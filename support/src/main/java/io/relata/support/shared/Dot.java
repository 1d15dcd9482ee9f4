package io.relata.support.shared;

/** Text in Graphviz's language. */
public final class Dot {
  private Dot() {}

  // Not JGraphT's exporter: it leaves backslashes and entities for Graphviz to interpret.
  public static String quoted(String text) {
    return '"'
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("&", "&amp;")
            .replaceAll("\\R", "\\\\n")
        + '"';
  }
}

package io.relata.experiment;

import com.google.common.base.Splitter;
import io.relata.model.BadInputException;
import java.io.Serializable;

/**
 * What a {@link Sweep} compares: settings, and the build of Relata that trains with them.
 *
 * @param build a folder with another build's jars, also in its {@code lib}; empty for this build
 */
public record Variant(RunSettings settings, String build) implements Serializable {
  private static final String BUILD = "build=";

  public static Variant of(RunSettings settings) {
    return new Variant(settings, "");
  }

  /** From {@code defaults}, or from changes such as {@code build=../old ppo.epochs=4}. */
  public static Variant parse(String text) {
    RunSettings settings = RunSettings.defaults();
    String build = "";
    for (String change : Splitter.onPattern("[\\s,]+(?=[\\w.]+=)").trimResults().split(text)) {
      if (change.startsWith(BUILD)) {
        build = change.substring(BUILD.length());
      } else if (!change.equals("defaults")) {
        if (!change.contains("=")) {
          throw new BadInputException(
              "a variant is 'defaults', or changes such as ppo.epochs=4 and build=DIR, but got '"
                  + text
                  + "'");
        }
        settings = settings.with(change);
      }
    }
    return new Variant(settings, build);
  }

  @Override
  public String toString() {
    if (build.isEmpty()) {
      return settings.toString();
    }
    return BUILD + build + (settings.changes().isEmpty() ? "" : ", " + settings);
  }
}

package io.relata.model.shared;

import java.util.Collection;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the name that a user probably meant. */
public final class Suggestions {
  private static final int LONGEST_NAME = 200;
  private static final int MOST_LISTED = 12;

  private Suggestions() {}

  /** Returns {@code "; did you mean 'x'?"} if one of {@code known} is near, else nothing. */
  public static String didYouMean(String name, Iterable<String> known) {
    return nearest(name, known, Math.max(1, (name.length() + 1) / 3));
  }

  private static String nearest(String name, Iterable<String> known, int reach) {
    if (name.length() > LONGEST_NAME) {
      return "";
    }
    LevenshteinDistance distance = new LevenshteinDistance(reach);
    String wanted = name.toLowerCase(Locale.ROOT);
    String suggestion = "";
    int least = Integer.MAX_VALUE;
    for (String candidate : known) {
      int edits = distance.apply(wanted, candidate.toLowerCase(Locale.ROOT));
      if (edits >= 0 && edits < least) {
        least = edits;
        suggestion = "; did you mean '" + candidate + "'?";
      }
    }
    return suggestion;
  }

  /** The same as {@link #orList} for names that users can add to. */
  public static String orPlugIn(String name, Collection<String> known) {
    String near = didYouMean(name, known);
    return near.isEmpty()
        ? "; expected one of " + String.join(", ", known) + ", or one of your own from --classpath"
        : near;
  }

  /** Suggests a near name or, if none is near and they are few, lists them all. */
  public static String orList(String name, Collection<String> known) {
    String near = didYouMean(name, known);
    return near.isEmpty() && !known.isEmpty() && known.size() <= MOST_LISTED
        ? "; expected one of " + String.join(", ", known)
        : near;
  }
}

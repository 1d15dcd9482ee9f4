package io.relata.support.shared;

import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import java.util.Collection;

/** Checks the value of one setting, and names it if it is out of range. */
public final class Settings {
  private Settings() {}

  public static void checkBetween(String key, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          key
              + " must be from "
              + plain(least)
              + " to "
              + plain(most)
              + ", but is "
              + plain(value));
    }
  }

  public static void checkOneOf(String key, String value, Collection<String> known) {
    if (!known.contains(value)) {
      throw new BadInputException(
          "unknown " + key + " '" + value + "'" + Suggestions.orList(value, known));
    }
  }

  private static String plain(double number) {
    return number % 1 == 0 && Math.abs(number) < 1e12
        ? Long.toString((long) number)
        : Double.toString(number);
  }
}

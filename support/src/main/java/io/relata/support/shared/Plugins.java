package io.relata.support.shared;

import io.relata.model.BadInputException;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Finds what users have registered with {@link ServiceLoader}. A name in a file can only ever pick
 * one of these.
 */
public final class Plugins {
  private Plugins() {}

  public static <T> SortedMap<String, T> byName(Class<T> service, Function<T, String> name) {
    SortedMap<String, T> found = new TreeMap<>();
    try {
      ServiceLoader.load(service).forEach(plugin -> found.putIfAbsent(name.apply(plugin), plugin));
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException(
          "a class listed in META-INF/services/"
              + service.getName()
              + " cannot be used: "
              + e.getMessage(),
          e);
    }
    return found;
  }
}

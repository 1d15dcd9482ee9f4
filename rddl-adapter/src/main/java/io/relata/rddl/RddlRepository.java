package io.relata.rddl;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import io.relata.model.BadInputException;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A folder laid out like rddlrepository's archive, with its domains under that package's names. A
 * name is the path below the group's folder joined by {@code _}, and then the group in lower case.
 */
public final class RddlRepository {
  private static final int DEEPEST = 8;

  /** Where rddlrepository breaks its own rule: a pattern for the regular name, and the real one. */
  private static final Map<String, String> IRREGULAR_NAMES =
      ImmutableMap.of(
          "^Traffic_((?:PO)?MDP_ippc2011)$", "Traffic_CTM_$1",
          "^WildlifePreserve_p(\\d+_ippc2018)$", "WildlifePreserve_V$1",
          "^Navigation$", "Navigation_Continuous");

  private final SortedMap<String, Path> domains;

  private RddlRepository(SortedMap<String, Path> domains) {
    this.domains = domains;
  }

  /**
   * Finds the domains in the archive, or in a checkout or installed package that holds it.
   *
   * @throws BadInputException if the folder cannot be read
   */
  public static RddlRepository open(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          folder + ": the repository must be a folder, and there is none of this name");
    }
    Path archive =
        Stream.of("rddlrepository/archive", "archive")
            .map(folder::resolve)
            .filter(Files::isDirectory)
            .findFirst()
            .orElse(folder);
    SortedMap<String, Path> domains = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try (Stream<Path> files = Files.walk(archive, DEEPEST, FileVisitOption.FOLLOW_LINKS)) {
      files
          .filter(
              file -> file.endsWith("domain.rddl") && archive.relativize(file).getNameCount() > 1)
          .sorted()
          .forEach(file -> domains.putIfAbsent(name(archive.relativize(file)), file));
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    } catch (UncheckedIOException e) {
      throw TextFiles.unreadable(folder, requireNonNull(e.getCause()));
    }
    return new RddlRepository(Collections.unmodifiableSortedMap(domains));
  }

  private static String name(Path file) {
    List<String> parts = new ArrayList<>();
    requireNonNull(file.getParent()).forEach(part -> parts.add(part.toString()));
    if (parts.size() > 2 && parts.get(0).equals("competitions")) {
      parts.remove(0);
    }
    String group = parts.size() > 1 ? parts.remove(0) : "standalone";
    if (!group.equals("standalone")) {
      parts.add(group.toLowerCase(Locale.ROOT));
    }
    String name = String.join("_", parts);
    for (Map.Entry<String, String> irregular : IRREGULAR_NAMES.entrySet()) {
      name = name.replaceFirst(irregular.getKey(), irregular.getValue());
    }
    return name;
  }

  /** Each domain's file by name. Looking one up ignores case. */
  public SortedMap<String, Path> domains() {
    return domains;
  }
}

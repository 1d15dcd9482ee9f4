package io.relata.pddl.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parts of a {@code define}, by keyword, so that their order does not matter. */
final class Sections {
  private static final Map<String, String> REFUSED =
      Map.of(
          ":sensor",
          "sensing actions",
          ":durative-action",
          "durative actions",
          ":constraints",
          "trajectory constraints",
          ":process",
          "processes",
          ":event",
          "events",
          ":axiom",
          "axioms in the form of 1998",
          ":task",
          "hierarchical tasks",
          ":method",
          "hierarchical tasks",
          ":htn",
          "hierarchical tasks");

  private final Node definition;

  Sections(Node definition, List<String> known) {
    this.definition = definition;
    for (Node section : definition.from(2)) {
      String keyword = section.get(0).word();
      if (REFUSED.containsKey(keyword)) {
        throw section.error(REFUSED.get(keyword) + " are not supported");
      }
      if (!known.contains(keyword)) {
        throw Names.unknown("section", section.get(0), known);
      }
    }
  }

  String name() {
    return definition.get(1).taking(1).get(1).word();
  }

  List<Node> all(String keyword) {
    return definition.from(2).stream().filter(section -> section.is(keyword)).toList();
  }

  /** What follows the keyword, in all sections that have it. */
  List<Node> contents(String keyword) {
    return all(keyword).stream().flatMap(section -> section.from(1).stream()).toList();
  }

  Optional<Node> one(String keyword) {
    List<Node> found = all(keyword);
    if (found.size() > 1) {
      throw found.get(1).error("a second " + keyword);
    }
    return found.stream().findFirst();
  }
}

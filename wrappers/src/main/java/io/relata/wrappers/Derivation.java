package io.relata.wrappers;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;

/**
 * What a {@link GraphPipeline} derives from the facts. Up to {@link #ROUTES}, each kind includes
 * those before it.
 */
public enum Derivation {
  /** Nothing: one node per object and per fact. */
  PLAIN,
  /**
   * Facts about the same objects share a node, and tuples such as a grid's cells become objects.
   */
  TUPLES,
  /**
   * Objects also know their distances, along constant relations, from where each property holds.
   */
  DISTANCES,
  /**
   * Where several actions may be taken at once, of objects that no fact tells apart, all but the
   * first are marked.
   */
  TWINS,
  /**
   * The same as {@link #TWINS}, but with only those tuples that something links. Any others have a
   * node only where they have a fact.
   */
  SPARSE,
  /**
   * The same as {@link #SPARSE}, with the first step from what moves to each other thing on its
   * map.
   */
  ROUTES,
  /**
   * Facts about the same objects share a node, and nothing is derived. The network pools no objects
   * for its actions, so those depend only on facts within as many links as it has layers.
   */
  LOCAL;

  /** Whether it derives what another kind is named for. */
  public boolean includes(Derivation other) {
    return this != LOCAL && compareTo(other) >= 0;
  }

  /** The name in settings. */
  @JsonValue
  @Override
  public String toString() {
    return JsonText.name(this);
  }

  @JsonCreator
  public static Derivation named(String name) {
    return JsonText.constant(Derivation.class, name);
  }
}

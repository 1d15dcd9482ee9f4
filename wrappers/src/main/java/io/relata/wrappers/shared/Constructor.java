package io.relata.wrappers.shared;

import java.util.Locale;

/**
 * The ways to make an {@link Element}. In a signature, C is a concept, R a role, X either (but the
 * same throughout), p a predicate, o an object and # a position.
 */
public enum Constructor {
  C_PRIMITIVE("p#", ""),
  C_TOP("", "any object"),
  C_BOT("", "nothing"),
  C_NOT("C", "not %s"),
  C_ONE_OF("o", ""),
  C_AND("CC", "%s and %s"),
  C_OR("CC", "%s or %s"),
  C_DIFF("CC", "%s but not %s"),
  C_SOME("RC", "linked by %s to something that is %s"),
  C_ALL("RC", "linked by %s only to what is %s"),
  C_SUBSET("RR", "linked by %s only to what %s links it to"),
  C_EQUAL("RR", "linked to the same by %s as by %s"),
  C_PROJECTION("R#", ""),
  R_PRIMITIVE("p##", ""),
  R_TOP("", "any pair"),
  R_NOT("R", "not %s"),
  R_INVERSE("R", "%s backwards"),
  R_AND("RR", "%s and %s"),
  R_OR("RR", "%s or %s"),
  R_DIFF("RR", "%s but not %s"),
  R_COMPOSE("RR", "%s and then %s"),
  R_RESTRICT("RC", "%s to what is %s"),
  R_IDENTITY("C", "what is %s, to itself"),
  R_TIL_C("RC", "%s towards what is %s"),
  R_TRANSITIVE_CLOSURE("R", "one or more steps of %s"),
  R_TRANSITIVE_REFLEXIVE_CLOSURE("R", "any number of steps of %s"),
  B_NULLARY("p", ""),
  B_EMPTY("X", "whether nothing is %s"),
  B_INCLUSION("XX", "whether all that is %s is %s"),
  N_COUNT("X", "how many are %s"),
  N_SUM("p", ""),
  N_CONCEPT_DISTANCE("CRC", "the fewest steps from what is %s, along %s, to what is %s"),
  N_SUM_CONCEPT_DISTANCE("CRC", "the steps from what is %s, along %s, summed over what is %s"),
  N_ROLE_DISTANCE("RRR", "the fewest steps from where %s leads, along %s, to where %s does"),
  N_SUM_ROLE_DISTANCE("RRR", "the summed steps from where %s leads, along %s, to where %s does");

  final String signature;
  public final String wording;

  Constructor(String signature, String wording) {
    this.signature = signature;
    this.wording = wording;
  }

  /** c for a concept, r for a role, b for a Boolean and n for a number. */
  public char kind() {
    return Character.toLowerCase(name().charAt(0));
  }

  /** Whether it names a predicate. */
  public boolean isPrimitive() {
    return signature.startsWith("p");
  }

  String keyword() {
    return name().toLowerCase(Locale.ROOT);
  }
}

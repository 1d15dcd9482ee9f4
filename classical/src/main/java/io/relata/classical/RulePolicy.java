package io.relata.classical;

import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.rules.RuleReader;
import io.relata.classical.internal.rules.RuleSet;
import io.relata.classical.internal.rules.RuleWording;
import io.relata.classical.internal.rules.Sieve;
import io.relata.model.BadInputException;
import io.relata.pddl.PddlDomain;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;

/** A policy or sketch for a domain, as rules over description-logic features. Immutable. */
public final class RulePolicy {
  private final PddlDomain domain;
  private final RuleSet rules;

  RulePolicy(PddlDomain domain, RuleSet rules) {
    this.domain = domain;
    this.rules = rules;
  }

  /**
   * Reads DLPlan's text.
   *
   * @throws BadInputException with the line and column of what is wrong, or not in the domain
   */
  public static RulePolicy load(Path file, PddlDomain domain) {
    return parse(TextFiles.name(file), TextFiles.readSource(file), domain);
  }

  /** The same from text. Messages call it by the name. */
  public static RulePolicy parse(String name, String text, PddlDomain domain) {
    return new RulePolicy(domain, RuleReader.rules(name, text, new Lexicon(domain.lifted())));
  }

  /** Whether it is proven that the rules cannot be followed for ever, in any problem. */
  public boolean terminates() {
    return Sieve.terminates(rules.rules());
  }

  public String inWords() {
    return new RuleWording(new Lexicon(domain.lifted())).of(rules);
  }

  /** DLPlan's text. */
  @Override
  public String toString() {
    return rules.toString();
  }

  RuleSet rules() {
    return rules;
  }
}

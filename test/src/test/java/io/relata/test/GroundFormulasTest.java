package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.rddl.RddlDomain;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.DerivedFacts;
import io.relata.wrappers.GraphPipeline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** A pipeline runs its formulas ground, and {@link DerivedFacts#in} as they are written. */
class GroundFormulasTest {
  @TestFactory
  Stream<DynamicTest> bothGiveTheSameFactsInTheCorpus() throws IOException {
    return Corpus.files("domain\\.rddl").stream()
        // Its own probabilities go negative.
        .filter(file -> !file.getParent().endsWith("ComplexSysAdmin"))
        .filter(file -> !RddlDomain.load(file).model().isPartiallyObserved())
        .map(file -> DynamicTest.dynamicTest(file.toString(), () -> compare(file)));
  }

  private static void compare(Path file) {
    RddlDomain domain = RddlDomain.load(file);
    BaseModel model = domain.model();
    List<String> formulas = domain.derived().stream().filter(text -> text.contains("[")).toList();
    DerivedFacts written = DerivedFacts.of(model, formulas);
    GraphPipeline ground =
        GraphPipeline.of(model, GraphPipeline.plainFilters(), Derivation.PLAIN, formulas);
    Environment environment =
        domain
            .instance(
                file.resolveSibling("instance" + Corpus.lowestInstance(file.getParent()) + ".rddl"))
            .newEnvironment();
    Random random = new Random(1);
    Observation observation = environment.reset(1);
    for (int left = 8; left > 0; left--) {
      State expected = written.in(observation);
      State actual = ground.facts(observation);
      Stream.concat(expected.keySet().stream(), actual.keySet().stream())
          .filter(fact -> fact.predicate().contains(":"))
          .forEach(
              fact ->
                  assertThat(number(actual, fact))
                      .as("%s", fact)
                      .isCloseTo(
                          number(expected, fact),
                          within(1e-9 * (1 + Math.abs(number(expected, fact))))));
      Step step = environment.step(Policy.random().act(observation, random));
      observation = step.isLast() ? environment.reset(left) : step.observation();
    }
  }

  private static double number(State facts, Grounding fact) {
    return facts.getOrDefault(fact, Value.of(0.0)).asDouble();
  }
}

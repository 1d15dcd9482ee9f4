package io.relata.pddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingTest {
  private static final String LAMP =
      "(:predicates (on ?x)) (:action light :parameters (?x) :effect (on ?x))";

  private static final String PANTRY =
      "(:types cup shelf) (:predicates (on ?c - cup ?s - shelf) (has ?x)) (:action open"
          + " :precondition (has key))";

  @Test
  void theHabitsOfRealFilesAreRead() {
    PddlProblem problem =
        PddlDomain.parse(
                "d.pddl",
                """
                (in-package "PDDL") ; caf\u00e9
                (DEFINE (DOMAIN Odd)
                  (:action Up :parameters (?Cart -cart ?to - (either hill shed)) :vars (?from)
                    :precondition (and (At?Cart ?from) (up ?to ?to) (and))
                    :effect (and (not (at ?cart ?from)) (at ?cart ?to)))
                  (:action rest :precondition () :effect ())
                  (:predicates (at ?x ?y) (up ?x ?x))
                  (:types object cart - object hill shed - place shed - store - place)
                  (:constants cart - cart))
                """)
            .parseProblem(
                "p.pddl",
                """
                (define (problem p) (:domain another) (:objects cart - cart H - hill s - shed)
                  (:init (at cart s) (at cart s) (not (at cart h)) (up h h)) (:goal (at cart h)))
                """);
    assertThat(Texts.legal(problem, false)).containsExactly("(up cart h s)", "(rest)");
    assertThat(problem.replay("plan", "0: (UP cart h s) [1]\n; cost = 1", 0).reachesGoal())
        .isTrue();
    assertThat(problem.newEnvironment().reset(0).allows(Action.of("up", "cart", "h", "s")))
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (:predicates (p)) (:action a :effect (q))                    | 2:39: unknown predicate 'q'; did you mean 'p'?
          (:predicates (p ?x)) (:action a :effect (p))                 | 2:41: 'p' takes 1 argument(s), not 0
          (:predicates (p ?x)) (:action a :effect (p ?y))              | 2:44: unknown variable '?y'
          (:predicates (p ?x - thing))                                 | 2:22: unknown type 'thing'
          (:predicates (p)                                             | 1:1: this '(' is never closed
          (:durative-action a)                                         | 2:1: durative actions are not supported
          (:functions (f)) (:action a :effect (increase (f) (g)))      | 2:52: unknown function 'g'
          (:functions (f)) (:action a :precondition (> (/ (f)) 1))     | 2:46: '/' takes 2 argument(s), not 1
          (:action a :effect (increase (total-cost) -1))               | 2:20: a cost must not be negative
          (:predicates (p)) (:derived (p) (not (p)))                   | 2:19: this derived predicate depends on its own negation
          (:predicates (p)) (:derived (p) (and)) (:action a :effect (p)) | 2:59: 'p' is derived
          (:action a :effect (probabilistic 3/4 (and) 0.5 (and)))      | 2:45: probabilities must
          (:predicates (p)) (:action a :observe (p))                   | 2:30: sensing actions are not supported
          (:action a :efect (and))                                     | 2:12: unknown field ':efect'; did you mean ':effect'?
          """)
  void aFaultInADomainIsLocated(String body, String message) {
    assertThatThrownBy(() -> Texts.domain(body))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("d.pddl:" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (:objects lamp) (:goal (on lamb))               | 2:28: unknown object 'lamb'; did you mean 'lamp'?
          (:objects a)                                    | 1:1: this problem has no :goal
          (:goal (and)) (:metric lower (total-cost))      | 2:24: unknown direction 'lower'
          (:goal (< (total-cost) 3))                      | 2:11: 'total-cost' cannot be read here
          (:objects a) (:init (at 3 (on a))) (:goal (and)) | 2:21: timed initial literals are not supported
          """)
  void aFaultInAProblemIsLocated(String body, String message) {
    assertThatThrownBy(() -> Texts.problem(LAMP, body)).hasMessageStartingWith("p.pddl:" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (:objects mug - cup top - shelf key) (:init (on top mug) (on top top)) (:goal (and)) | 2:49: warning: argument 1 of 'on' must be of the type cup, but 'top' is not
          (:objects key) (:init (= (fuel) 1) (= (fuel) 2)) (:goal (and))      | 2:27: warning: the value of the unknown function 'fuel' is ignored
          (:objects top - shelf key) (:goal (on top top))                     | 2:39: warning: argument 1 of 'on'
          (:objects Mint - cup mint - shelf key) (:goal (and))                | 2:22: warning: 'mint' is declared already, with another type
          """)
  void aLikelyMistakeIsReadWithAWarning(String body, String warning) {
    assertThat(Texts.problem(PANTRY, body).warnings())
        .singleElement()
        .asString()
        .startsWith("p.pddl:" + warning);
  }

  @Test
  void aDomainMayNameAnObjectThatEachProblemDeclares() {
    PddlProblem problem =
        Texts.problem(PANTRY, "(:objects mug - cup mug key) (:init (has key)) (:goal (and))");
    assertThat(problem.warnings()).isEmpty();
    assertThat(problem.domain().warnings())
        .singleElement()
        .asString()
        .contains("'key' is not among the :constants");
    assertThat(problem.newEnvironment().reset(0).instance().objects()).contains("key");
    assertThat(Texts.legal(problem, false)).containsExactly("(open)");
    assertThatThrownBy(() -> Texts.problem(PANTRY, "(:objects kye) (:goal (and))"))
        .hasMessageMatching("d.pddl:\\d+:\\d+: unknown object 'key'.*");
  }

  @Test
  void deepNestingIsRefused() {
    assertThatThrownBy(() -> Texts.domain("(".repeat(100_000)))
        .hasMessageContaining("nested more than 200");
  }

  @Test
  void mangledTextLoadsOrIsRefusedWithItsPlace() throws IOException {
    Path folder = Path.of("../examples/pddl/library");
    String text =
        Files.readString(folder.resolve("domain.pddl"))
            + Files.readString(folder.resolve("training/p02.pddl"));
    List<String> tokens =
        Pattern.compile("[()]|[^\\s()]+")
            .matcher(text.replaceAll(";.*", ""))
            .results()
            .map(r -> r.group())
            .toList();
    List<String> extras =
        List.of(
            "forall",
            "exists",
            "when",
            "or",
            "imply",
            "=",
            "either",
            "oneof",
            "probabilistic",
            "increase",
            "1/0",
            "-",
            "()");
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      List<String> mangled = new ArrayList<>(tokens);
      List<String> source = random.nextBoolean() ? tokens : extras;
      mangled.set(
          random.nextInt(tokens.size()),
          random.nextInt(4) == 0 ? "" : source.get(random.nextInt(source.size())));
      String both = String.join(" ", mangled);
      try {
        Environment environment =
            PddlDomain.parse("m", both).parseProblem("m", both).newEnvironment();
        Observation first = environment.reset(0);
        if (!first.isFinal()) {
          environment.step(Policy.random().act(first, random));
        }
      } catch (BadInputException e) {
        refused++;
        assertThat(e).hasMessageMatching("m:\\d+:\\d+: .*");
      }
    }
    assertThat(refused).isBetween(1000, 1490);
  }
}

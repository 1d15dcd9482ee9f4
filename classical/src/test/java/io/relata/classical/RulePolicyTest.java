package io.relata.classical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.rules.RuleReader;
import io.relata.classical.internal.rules.StateInterpretation;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.MutableState;
import io.relata.wrappers.DerivedFacts;
import io.relata.wrappers.shared.Denotations;
import io.relata.wrappers.shared.Element;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulePolicyTest {
  private static final PddlDomain PATHS =
      PddlDomain.parse(
          "paths",
          """
          (define (domain paths) (:types node) (:constants a - node)
            (:predicates (edge ?x ?y) (at ?x) (job ?k ?x) (calm))
            (:action go :parameters (?x) :effect (and (at ?x) (job ?x ?x))))
          """);
  private static final PddlProblem LINE =
      PATHS.parseProblem(
          "line",
          """
          (define (problem line) (:objects b c d - node e)
            (:init (edge a b) (edge b c) (edge c d) (edge b a) (at a) (job e a) (job e b) (calm))
            (:goal (and (at c) (at d) (job e d))))
          """);
  private static final String NUMBERS =
      "(:booleans (h \"b_nullary(calm)\")) (:numericals (n \"n_count(c_top)\") (m"
          + " \"n_count(c_bot)\"))";

  @Test
  void theFirstFormNamesFeaturesByTheirPositions() {
    String rule = "(:rule (:conditions (:c_b_pos %s)) (:effects (:e_n_dec %s))))";
    String first =
        "(:policy (:boolean_features \"b_nullary(calm)\") (:numerical_features \"n_count(c_top)\""
            + " \"n_count(c_bot)\")";
    assertThat(RulePolicy.parse("first", first + rule.formatted(0, 1), PATHS).toString())
        .contains(
            "(f1 \"b_nullary(calm)\")",
            "(f2 \"n_count(c_bot)\")",
            "(:c_b_pos f1)",
            "(:e_n_dec f2)");
    assertThatThrownBy(() -> RulePolicy.parse("first", first + rule.formatted(1, 1), PATHS))
        .hasMessageContaining("unknown Boolean '1'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          c_top                                                                   | 5
          c_bot                                                                   | 0
          c_not(c_primitive(node,0))                                              | 1
          c_or(c_one_of(a),c_primitive(at_g,0))                                   | 3
          c_diff(c_primitive(edge,1),c_primitive(edge,0))                         | 1
          c_some(EDGE,c_primitive(at_g,0))                                        | 2
          c_all(EDGE,c_primitive(at_g,0))                                         | 3
          c_some(r_transitive_closure(EDGE),c_primitive(at_g,0))                  | 3
          c_all(r_transitive_reflexive_closure(EDGE),c_primitive(at_g,0))         | 2
          c_some(r_top,c_primitive(at,0))                                         | 5
          c_subset(EDGE,r_inverse(EDGE))                                          | 3
          c_equal(EDGE,r_inverse(EDGE))                                           | 2
          c_projection(EDGE,0)                                                    | 3
          c_projection(EDGE,1)                                                    | 4
          r_not(r_or(EDGE,r_identity(c_top)))                                     | 16
          r_diff(r_top,r_and(EDGE,r_inverse(EDGE)))                               | 23
          r_compose(EDGE,EDGE)                                                    | 4
          r_restrict(EDGE,c_primitive(at_g,0))                                    | 2
          r_til_c(EDGE,c_primitive(at_g,0))                                       | 2
          r_transitive_closure(EDGE)                                              | 9
          r_transitive_reflexive_closure(EDGE)                                    | 12
          b_nullary(calm)                                                         | 1
          b_empty(c_and(c_primitive(at,0),c_primitive(at_g,0)))                   | 1
          b_inclusion(EDGE,r_inverse(EDGE))                                       | 0
          n_concept_distance(c_primitive(at,0),EDGE,c_primitive(at_g,0))          | 2
          n_concept_distance(c_primitive(at_g,0),EDGE,c_primitive(at,0))          | 2147483647
          n_sum_concept_distance(c_primitive(at,0),EDGE,c_primitive(node,0))      | 6
          n_sum_concept_distance(c_primitive(at,0),EDGE,c_top)                    | 2147483647
          n_role_distance(r_primitive(job,0,1),EDGE,r_primitive(job_g,0,1))       | 2
          n_sum_role_distance(r_primitive(job,0,1),EDGE,r_primitive(job_g,0,1))   | 5
          """)
  void eachConstructorMeansWhatDlplanSays(String pattern, int value) {
    String text = pattern.replace("EDGE", "r_primitive(edge,0,1)");
    Lexicon lexicon = new Lexicon(PATHS.lifted());
    Element element = RuleReader.element("feature", text, lexicon);
    assertThat(element).hasToString(text);
    assertThat(
            new Denotations(new StateInterpretation(new MutableState(LINE.task()), lexicon))
                .cell(element)
                .value())
        .isEqualTo(value);

    State derived =
        DerivedFacts.of(
                PATHS.model(),
                List.of(text.contains("(") ? "x = " + text : "x = n_count(" + text + ")"))
            .in(LINE.newEnvironment().reset(0));
    assertThat(derived.values().stream().mapToDouble(Value::asDouble).sum())
        .as("as a derived fact")
        .isEqualTo(value == Integer.MAX_VALUE ? 0 : value);
  }

  @Test
  void olderFormsAreReadAndWrittenInTodays() {
    RulePolicy policy =
        RulePolicy.parse(
            "old",
            """
            (:policy (:boolean_features (7 "b_nullary(Calm)")) (:numerical_features (7 "n_count( c_top )"))
             (:rule (:conditions (:c_b_pos 7) (:c_n_gt 7)) (:effects (:e_c_inc "c_primitive(at,0)"))))
            """,
            PATHS);
    assertThat(policy)
        .hasToString(
            """
            (:policy
             (:booleans
              (f1 "b_nullary(calm)"))
             (:numericals
              (f2 "n_count(c_top)"))
             (:concepts
              (f3 "c_primitive(at,0)"))
             (:rule (:conditions (:c_b_pos f1) (:c_n_gt f2)) (:effects (:e_c_inc f3))))
            """);
    assertThat(RulePolicy.parse("new", policy.toString(), PATHS)).hasToString(policy.toString());
    assertThat(policy.inWords())
        .contains(
            "f3: how many are at",
            "1. If f1 is true and f2 is above 0, take an action that raises f3.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (:policy (:numericals (n "n_count(c_primitive(att,0))")))  | 1:47: unknown predicate 'att'; did you mean 'at'?
          (:policy (:numericals (n "n_count(c_primitive(at,1))")))   | 1:50: expected a position from 0 and below 1
          (:policy (:numericals (n "c_top")))                        | 1:27: expected a number, but c_top is a concept
          (:policy (:rule (:conditions (:c_n_gt n)) (:effects)))     | 1:39: unknown number 'n'
          (:policy (:rule (:conditions (:e_n_dec n)) (:effects)))    | 1:31: unknown condition ':e_n_dec'
          (:policy (:rule                                            | 1:16: the text ends too soon
          """)
  void aFaultIsLocated(String text, String message) {
    assertThatThrownBy(() -> RulePolicy.parse("r", text, PATHS))
        .hasMessageStartingWith("r:" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          > e_n_dec n                                                                       | true
          > e_n_dec n; > e_n_inc n                                                          | false
          > e_n_dec n; > e_n_dec m                                                          | false
          > e_n_dec n; > e_n_dec m, e_n_dec_bot n                                           | true
          c_b_neg h > e_b_pos h, e_n_dec n; c_b_pos h > e_b_neg h, e_n_bot n                | true
          c_b_neg h > e_b_pos h, e_n_dec n; c_b_pos h > e_b_neg h                           | false
          c_b_neg h > e_b_bot h, e_n_dec n; c_b_pos h > e_b_bot h, e_n_inc n                | true
          > e_n_bot n                                                                       | false
          """)
  void terminationIsProvenOnlyWhereItHolds(String rules, boolean terminates) {
    String text =
        Arrays.stream(rules.split(";"))
            .map(
                rule ->
                    rule.replaceAll("(\\w+_\\w+) (\\w),?", "(:$1 $2)").replace(">", ") (:effects"))
            .collect(
                Collectors.joining(
                    ")) (:rule (:conditions ",
                    "(:policy " + NUMBERS + " (:rule (:conditions ",
                    ")))"));
    assertThat(RulePolicy.parse("r", text, PATHS).terminates()).isEqualTo(terminates);
  }

  @Test
  void aSketchIsFollowedBySearchingItsGaps() {
    RulePolicy sketch =
        RulePolicy.parse(
            "sketch",
            "(:policy (:rule (:conditions) (:effects (:e_c_inc \"c_primitive(shelved,0)\"))))",
            Library.DOMAIN);
    assertThat(
            ClassicalPlanner.of(Library.DOMAIN)
                .withRules(sketch)
                .withOrder(List.of(Method.RULES))
                .plan(Iterables.getLast(Library.training()), Duration.ofSeconds(30)))
        .isPresent();
  }
}

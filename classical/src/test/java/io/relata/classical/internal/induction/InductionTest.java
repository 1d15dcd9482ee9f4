package io.relata.classical.internal.induction;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.relata.classical.Library;
import io.relata.classical.internal.rules.Check;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.rules.RuleLiteral;
import io.relata.classical.internal.rules.RuleReader;
import io.relata.classical.internal.rules.RuleRun;
import io.relata.classical.internal.rules.RuleSet;
import io.relata.classical.internal.rules.Sieve;
import io.relata.classical.internal.rules.StateInterpretation;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import io.relata.wrappers.shared.Denotations;
import io.relata.wrappers.shared.Element;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InductionTest {
  // Fuel that is left behind is missed at the end of the one-way road.
  private static final PddlDomain ROAD =
      PddlDomain.parse(
          "road",
          """
          (define (domain road) (:types place can)
            (:predicates (at ?p - place) (next ?p ?q - place) (lies ?c - can ?p - place) (used ?c - can))
            (:action drive :parameters (?p ?q - place) :precondition (and (at ?p) (next ?p ?q))
              :effect (and (not (at ?p)) (at ?q)))
            (:action fill :parameters (?c - can ?p - place) :precondition (and (at ?p) (lies ?c ?p))
              :effect (and (not (lies ?c ?p)) (used ?c))))
          """);

  private static Task road(int places, int cans, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder objects = new StringBuilder();
    StringBuilder facts = new StringBuilder("(at p0)");
    for (int place = 0; place < places; place++) {
      objects.append(" p" + place + " - place");
      facts.append(place > 0 ? "(next p" + (place - 1) + " p" + place + ")" : "");
    }
    for (int can = 0; can < cans; can++) {
      objects.append(" c" + can + " - can");
      facts.append("(lies c" + can + " p" + random.nextInt(places) + ")");
    }
    return ROAD.parseProblem(
            "p",
            "(define (problem p) (:objects %s) (:init %s) (:goal (and (at p%d) (forall (?c - can) (used ?c)))))"
                .formatted(objects, facts, places - 1))
        .task();
  }

  private static StateGraph graph(Task task) {
    return StateGraph.of(task, 10_000, Deadline.never()).orElseThrow();
  }

  private static Coverage coverage(StateGraph graph) {
    return new Coverage(graph, BitParallelEvaluator.of(new Lexicon(graph.task.domain()), graph), 2);
  }

  @Test
  void everyFeatureOfAPoolHasTheValuesThatAPolicyWillSee() {
    for (Task task : List.of(Library.training().get(1).task(), road(4, 2, 1))) {
      StateGraph graph = graph(task);
      Lexicon lexicon = new Lexicon(task.domain());
      BitParallelEvaluator slices = BitParallelEvaluator.of(lexicon, graph);
      Map<Element, int[]> pool = new LinkedHashMap<>();
      new Pool(
              lexicon,
              slices,
              4000,
              new SplittableRandom(0),
              (feature, cost, number) -> {
                assertThat(slices.feature(feature)).isEqualTo(number);
                pool.put(feature, BitParallelEvaluator.unpack(number));
              })
          .list(List.of(), 8, Deadline.never());
      assertThat(pool).hasSizeGreaterThan(50);
      MutableState world = new MutableState(task);
      Denotations denotations = new Denotations(new StateInterpretation(world, lexicon));
      for (int state = 0; state < graph.size(); state++) {
        world.moveTo(
            IntStream.of(graph.states.get(state))
                .map(
                    atom ->
                        world
                            .atoms()
                            .number(graph.atoms.predicate(atom), graph.atoms.arguments(atom)))
                .toArray());
        for (Map.Entry<Element, int[]> feature : pool.entrySet()) {
          assertThat(
                  Math.min(
                      denotations.cell(feature.getKey()).value(),
                      (1 << BitParallelEvaluator.BITS) - 1))
              .as("%s", feature.getKey())
              .isEqualTo(feature.getValue()[state]);
        }
      }
    }
  }

  @Test
  void maxSatFindsAGuardThatKeepsALayerOutOfDeadEnds() {
    Lexicon lexicon = new Lexicon(ROAD.lifted());
    Element ahead =
        RuleReader.element(
            "ahead",
            "n_count(c_some(r_transitive_closure(r_primitive(next,1,0)),c_primitive(at,0)))",
            lexicon);
    RuleLayer driving = new RuleLayer(new RuleLiteral(Check.FALLS, ahead), List.of(), 1);
    List<Coverage> before =
        IntStream.range(0, 6).mapToObj(seed -> coverage(graph(road(4, 3, seed)))).toList();
    List<Coverage> after = before.stream().map(one -> one.with(driving)).toList();
    assertThat(after).anyMatch(one -> !one.deadly().isEmpty());
    RuleLayer guarded =
        new GuardLearner(lexicon, List.of(), before, after, new SplittableRandom(0))
            .guard(driving, after, Deadline.never())
            .orElseThrow();
    Coverage unseen = coverage(graph(road(6, 5, 9)));
    assertThat(unseen.with(guarded).deadly().toArray()).isEmpty();
    assertThat(unseen.with(guarded).loss())
        .isEqualTo(unseen.with(driving).loss())
        .isLessThan(unseen.loss());
  }

  @Test
  void rulesFromFourBooksShelveThreeHundredWithoutSearch() {
    List<StateGraph> graphs =
        Library.training().stream().limit(6).map(one -> graph(one.task())).toList();
    RuleSet rules =
        Iterables.getLast(new RuleLearner(graphs, 1).learn(LayeredPolicy.EMPTY, Deadline.never()))
            .rules();
    assertThat(Sieve.terminates(rules.rules())).isTrue();
    RuleRun run = new RuleRun(new MutableState(Library.large().task()), rules);
    assertThat(run.solve(Deadline.never()).isPresent()).isTrue();
    assertThat(run.searched()).isZero();
  }
}

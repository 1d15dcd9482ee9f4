package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.LongHashSet;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Element;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Lists features from the simplest up, one for each concept that differs on some states. All can be
 * evaluated in time linear in the facts. The concepts of features that are in use count as simple,
 * so that a policy's later rules can build on its earlier ones.
 */
final class Pool {
  static final int DEAREST = 11;
  private static final int DEAREST_END = 4;

  private final Lexicon lexicon;
  private final BitParallelEvaluator slices;
  private final long[] kinds;
  private final SplittableRandom random;
  private final Visitor visitor;
  private final int mostTried;
  private final int mostKept;
  private final List<List<Concept>> levels = new ArrayList<>();
  private final List<Role> roles = new ArrayList<>();
  private final LongHashSet seen = new LongHashSet();

  /** Sees each feature that can change, with its values. */
  interface Visitor {
    void accept(Element feature, int cost, long[] number);
  }

  /** The kinds are those of the objects that it ever has. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Concept(Element element, long[] set, long kinds, boolean changes) {}

  private record Role(Element element, int cost, long fromKinds, long toKinds, boolean changes) {}

  /** The effort is in words of concepts that may be worked out for each cost. */
  Pool(
      Lexicon lexicon,
      BitParallelEvaluator slices,
      long effort,
      SplittableRandom random,
      Visitor visitor) {
    this.lexicon = lexicon;
    this.slices = slices;
    this.random = random;
    this.visitor = visitor;
    kinds = slices.kinds();
    mostTried = (int) Math.min(30_000, effort / slices.slots());
    mostKept = mostTried / 8;
    IntStream.rangeClosed(0, DEAREST).forEach(cost -> levels.add(new ArrayList<>()));
  }

  void list(List<Element> inUse, int dearest, Deadline deadline) {
    lexicon.words().values().forEach(this::addPrimitives);
    lexicon.constants().forEach(name -> add(Element.named(Constructor.C_ONE_OF, name), 1));
    lexicon.words().values().forEach(this::addGoalRoles);
    for (Role role : List.copyOf(roles)) {
      if (chains(role.element())) {
        addRole(Element.of(Constructor.R_TRANSITIVE_REFLEXIVE_CLOSURE, role.element()), role);
        addRole(Element.of(Constructor.R_TRANSITIVE_CLOSURE, role.element()), role);
      }
    }
    inUse.stream()
        .flatMap(feature -> feature.parts().stream())
        .filter(part -> part.kind() == 'c')
        .forEach(concept -> add(concept, 2));
    // With these, a feature can count in one phase only, such as while anything is held.
    for (Concept concept : ImmutableList.copyOf(Iterables.concat(level(1), level(2)))) {
      if (concept.changes()) {
        add(Element.of(Constructor.C_SOME, Element.of(Constructor.R_TOP), concept.element()), 2);
      }
    }
    for (int cost = 2; cost <= dearest && !deadline.isOver(); cost++) {
      combine(cost);
    }
    addDistances(dearest, deadline);
  }

  private void addPrimitives(Lexicon.Word word) {
    if (lexicon.isNumber(word)) {
      addFeature(Element.named(Constructor.N_SUM, word.name()), 1);
    }
    if (word.arity() == 0) {
      addFeature(Element.named(Constructor.B_NULLARY, word.name()), 1);
    }
    for (int from = 0; from < word.arity(); from++) {
      add(Element.named(Constructor.C_PRIMITIVE, word.name(), from), 1);
      for (int to = 0; to < word.arity(); to++) {
        if (from != to) {
          addRole(Element.named(Constructor.R_PRIMITIVE, word.name(), from, to), 1, from < to);
        }
      }
    }
  }

  /** What is met and unmet of the goal. */
  private void addGoalRoles(Lexicon.Word word) {
    if (word.origin() != Lexicon.Origin.STATE || !lexicon.words().containsKey(word.name() + "_g")) {
      return;
    }
    for (int from = 0; from < word.arity(); from++) {
      for (int to = 0; to < word.arity(); to++) {
        Element now = Element.named(Constructor.R_PRIMITIVE, word.name(), from, to);
        Element goal = Element.named(Constructor.R_PRIMITIVE, word.name() + "_g", from, to);
        if (from != to && slices.role(goal).from().length > 0) {
          Element unmet = Element.of(Constructor.R_DIFF, goal, now);
          addRole(unmet, 2, from < to);
          addRole(Element.of(Constructor.R_AND, goal, now), 2, false);
          addRole(Element.of(Constructor.R_DIFF, now, goal), 2, from < to);
          add(Element.of(Constructor.C_EQUAL, now, goal), 2);
          add(new Element(Constructor.C_PROJECTION, List.of(unmet), "", List.of(0)), 2);
        }
      }
    }
  }

  /** Whether a role has two steps in a row. */
  private boolean chains(Element role) {
    long[] twoBack = slices.some(role, slices.some(role, slices.not(new long[kinds.length])));
    return role.constructor() == Constructor.R_PRIMITIVE && kindsOf(twoBack) != 0;
  }

  private void addRole(Element role, int cost, boolean isCounted) {
    BitParallelEvaluator.Pairs pairs = slices.role(role);
    long hash =
        hash(pairs.states())
            + Seeds.split(Arrays.hashCode(pairs.from()), Arrays.hashCode(pairs.to()));
    if (pairs.from().length > 0 && seen.add(hash)) {
      roles.add(new Role(role, cost, kindsOf(pairs.from()), kindsOf(pairs.to()), changes(role)));
      if (isCounted) {
        addFeature(Element.of(Constructor.N_COUNT, role), cost);
      }
    }
  }

  private void addRole(Element closure, Role step) {
    long either = step.fromKinds() | step.toKinds();
    roles.add(new Role(closure, step.cost() + 1, either, either, step.changes()));
  }

  private boolean changes(Element element) {
    return lexicon.reads(element).findAny().isPresent();
  }

  private void addFeature(Element feature, int cost) {
    if (changes(feature)) {
      visitor.accept(feature, cost, slices.feature(feature));
    }
  }

  private void add(Element concept, int cost) {
    add(slices.concept(concept), cost, changes(concept), () -> concept);
  }

  private void add(long[] set, int cost, boolean changes, Supplier<Element> concept) {
    if (!seen.add(hash(set))) {
      return;
    }
    long own = kindsOf(set);
    if (own == 0) {
      return;
    }
    Element element = concept.get();
    if (changes) {
      visitor.accept(Element.of(Constructor.N_COUNT, element), cost, slices.count(set));
    }
    if (cost < DEAREST && levels.get(cost).size() < mostKept) {
      levels.get(cost).add(new Concept(element, set, own, changes));
    }
  }

  /** Where the combinations are too many, a random share of them is tried. */
  private void combine(int cost) {
    List<Runnable> linked = new ArrayList<>();
    for (Role role : roles) {
      for (Concept concept : level(cost - 1 - role.cost())) {
        if ((role.toKinds() & concept.kinds()) != 0) {
          linked.add(() -> link(role, concept, cost));
        }
      }
    }
    Collections.shuffle(linked, new Random(random.nextLong()));
    linked.stream().limit(mostTried / 4).forEach(Runnable::run);
    for (int left = 1; 2 * left < cost; left++) {
      List<Concept> ones = level(left);
      List<Concept> others = level(cost - 1 - left);
      long pairs = (long) ones.size() * others.size();
      // Most pairs are of different kinds, and cost nothing.
      long allowed = (long) mostTried >> (left - 1);
      for (long i = 0; i < Math.min(pairs, allowed); i++) {
        long pair = pairs <= allowed ? i : random.nextLong(pairs);
        meet(ones.get((int) (pair % ones.size())), others.get((int) (pair / ones.size())), cost);
      }
    }
    for (Concept concept : cost > DEAREST_END ? List.<Concept>of() : level(cost - 1)) {
      add(
          slices.not(concept.set()),
          cost,
          concept.changes(),
          () -> Element.of(Constructor.C_NOT, concept.element()));
    }
  }

  private List<Concept> level(int cost) {
    return cost < 1 ? List.of() : levels.get(cost);
  }

  private void link(Role role, Concept concept, int cost) {
    boolean changes = role.changes() || concept.changes();
    add(
        slices.some(role.element(), concept.set()),
        cost,
        changes,
        () -> Element.of(Constructor.C_SOME, role.element(), concept.element()));
    add(
        slices.not(slices.some(role.element(), slices.not(concept.set()))),
        cost,
        changes,
        () -> Element.of(Constructor.C_ALL, role.element(), concept.element()));
  }

  private void meet(Concept one, Concept other, int cost) {
    if ((one.kinds() & other.kinds()) != 0) {
      meet(Constructor.C_AND, one, other, cost);
      meet(Constructor.C_DIFF, one, other, cost);
      meet(Constructor.C_DIFF, other, one, cost);
    }
  }

  private void meet(Constructor how, Concept one, Concept other, int cost) {
    add(
        BitParallelEvaluator.and(one.set(), other.set(), how == Constructor.C_DIFF ? -1 : 0),
        cost,
        one.changes() || other.changes(),
        () -> Element.of(how, one.element(), other.element()));
  }

  /** From what moves, along a static role, to something else. */
  private void addDistances(int dearest, Deadline deadline) {
    List<Role> paths =
        roles.stream().filter(role -> !role.changes() && chains(role.element())).toList();
    int left = mostTried / 4;
    for (int cost = 2; cost <= dearest - 2; cost++) {
      for (int near = 1; near < Math.min(cost, DEAREST_END + 1); near++) {
        for (Role path : paths) {
          for (Concept from : fitting(near, path.fromKinds())) {
            for (Concept to :
                from.changes() ? fitting(cost - near, path.toKinds()) : List.<Concept>of()) {
              if (--left < 0 || deadline.isOver()) {
                return;
              }
              visitor.accept(
                  Element.of(
                      Constructor.N_CONCEPT_DISTANCE, from.element(), path.element(), to.element()),
                  cost + path.cost() + 1,
                  slices.distance(from.set(), slices.role(path.element()), to.set()));
            }
          }
        }
      }
    }
  }

  private List<Concept> fitting(int cost, long allowed) {
    return level(cost).stream().filter(concept -> (concept.kinds() & ~allowed) == 0).toList();
  }

  private long kindsOf(long[] set) {
    long own = 0;
    for (int slot = 0; slot < set.length; slot++) {
      own |= set[slot] == 0 ? 0 : kinds[slot];
    }
    return own;
  }

  private long kindsOf(int[] slots) {
    return IntStream.of(slots)
        .mapToLong(slot -> kinds[slot])
        .reduce(0, (one, other) -> one | other);
  }

  private static long hash(long[] words) {
    long hash = 0;
    for (long word : words) {
      hash = Long.rotateLeft((hash + word + 1) * Seeds.GOLDEN, 29);
    }
    return hash;
  }
}

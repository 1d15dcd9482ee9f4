package io.relata.examples;

import static java.util.Objects.requireNonNull;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * An environment in plain Java. A host sends a few invitations, and each guest brings all their
 * friends. Every adult who comes earns 1, and every child costs 1.
 */
public final class Party implements Environment {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("person")
          .real("Age", "person")
          .bool("Friends", "person", "person")
          .bool("Present", "person")
          .action("invite", "person")
          .build();

  private static final double ADULT = 18;
  private static final double FRIENDS_EACH = 2;

  private final List<String> people;
  private final BaseGroundedModel instance;
  private final Map<String, Double> ages = new HashMap<>();
  private final Map<String, List<String>> friends = new HashMap<>();
  private final Set<String> present = new HashSet<>();
  private int invitations;

  /** Each episode has {@code size} new people, and an invitation for every fourth of them. */
  public Party(int size) {
    people = IntStream.range(0, size).mapToObj(i -> "p" + i).toList();
    instance = BaseGroundedModel.builder(MODEL).objects("person", people).build();
  }

  @Override
  public Observation reset(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    present.clear();
    friends.clear();
    invitations = Math.max(1, people.size() / 4);
    for (int i = 0; i < people.size(); i++) {
      ages.put(people.get(i), random.nextDouble(2, 40));
      for (int j = 0; j < i; j++) {
        if (random.nextDouble() < FRIENDS_EACH / people.size()) {
          friendsOf(people.get(i)).add(people.get(j));
          friendsOf(people.get(j)).add(people.get(i));
        }
      }
    }
    return observe();
  }

  @Override
  public Step step(Action action) {
    double reward = 0;
    for (Grounding invitation : action.keySet()) {
      String guest = invitation.arguments().get(0);
      reward += arrive(guest) + friendsOf(guest).stream().mapToDouble(this::arrive).sum();
    }
    invitations--;
    return Step.of(observe(), reward);
  }

  private double arrive(String person) {
    if (!present.add(person)) {
      return 0;
    }
    return requireNonNull(ages.get(person)) >= ADULT ? 1 : -1;
  }

  private List<String> friendsOf(String person) {
    return friends.computeIfAbsent(person, key -> new ArrayList<>());
  }

  private Observation observe() {
    Facts.Builder<State> facts = State.builder();
    for (String person : people) {
      facts
          .set("Age", requireNonNull(ages.get(person)), person)
          .set("Present", present.contains(person), person);
      friendsOf(person).forEach(friend -> facts.add("Friends", person, friend));
    }
    return Observation.of(instance, facts.build()).withStepsLeft(invitations);
  }
}

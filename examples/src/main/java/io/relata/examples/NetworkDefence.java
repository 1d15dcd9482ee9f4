package io.relata.examples;

import io.relata.experiment.Problem;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * A partially observed environment whose objects appear as they are discovered. Malware spreads
 * through a network, and the defender sees only noisy alerts. Probing a known host reveals its
 * neighbours; restoring one cleans it, at a price. Each infected host costs 1 a step.
 */
public final class NetworkDefence implements Environment {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .partiallyObserved()
          .type("host")
          .bool("Linked", "host", "host")
          .bool("Probed", "host")
          .bool("Alert", "host")
          .action("probe", "host")
          .action("restore", "host")
          .build();

  private static final int HORIZON = 40;
  private static final int HOSTS_PER_ANALYST = 4;
  private static final double BREAK_IN = 0.02;
  private static final double SPREAD = 0.1;
  private static final double TRUE_ALERT = 0.6;
  private static final double FALSE_ALERT = 0.1;
  private static final double RESTORE_COST = 2;

  // A tree: each host but the first is linked to an earlier one.
  private final int[] uplinks;
  private final BitSet known = new BitSet();
  private final BitSet probed = new BitSet();
  private BitSet infected = new BitSet();
  private RandomGenerator random = new SplittableRandom(0);
  private BaseGroundedModel instance = BaseGroundedModel.builder(MODEL).build();
  private int stepsLeft;

  /** For a sweep. An instance is named by its number of hosts. */
  public record Sizes() implements Problem {
    @Override
    public Environment newEnvironment(String hosts) {
      return new NetworkDefence(Integer.parseInt(hosts));
    }
  }

  public NetworkDefence(int hosts) {
    uplinks = new int[hosts];
  }

  @Override
  public Observation reset(long seed) {
    random = new SplittableRandom(seed);
    Arrays.setAll(uplinks, host -> host == 0 ? 0 : random.nextInt((host + 1) / 2));
    List.of(known, probed, infected).forEach(BitSet::clear);
    known.set(0);
    stepsLeft = HORIZON;
    return observe();
  }

  @Override
  public Step step(Action action) {
    double cost = 0;
    for (Grounding order : action.keySet()) {
      int host = Integer.parseInt(order.arguments().get(0).substring(1));
      if (order.predicate().equals("probe")) {
        probed.set(host);
      } else {
        infected.clear(host);
        cost += RESTORE_COST;
      }
    }
    BitSet next = (BitSet) infected.clone();
    for (int host = 0; host < uplinks.length; host++) {
      if (probed.get(uplinks[host])) {
        known.set(host);
      }
      if (random.nextDouble() < BREAK_IN) {
        next.set(host);
      }
      if ((infected.get(host) || infected.get(uplinks[host])) && random.nextDouble() < SPREAD) {
        next.set(host);
        next.set(uplinks[host]);
      }
    }
    infected = next;
    stepsLeft--;
    return Step.of(observe(), -cost - infected.cardinality());
  }

  private Observation observe() {
    List<String> hosts = known.stream().mapToObj(NetworkDefence::name).toList();
    if (!hosts.equals(instance.objects())) {
      instance = BaseGroundedModel.builder(MODEL).objects("host", hosts).build();
    }
    Facts.Builder<State> facts = State.builder();
    known.stream()
        .forEach(
            host -> {
              facts
                  .set(
                      "Alert",
                      random.nextDouble() < (infected.get(host) ? TRUE_ALERT : FALSE_ALERT),
                      name(host))
                  .set("Probed", probed.get(host), name(host));
              if (host > 0) {
                facts.add("Linked", name(host), name(uplinks[host]));
              }
            });
    return Observation.of(instance, facts.build())
        .withStepsLeft(stepsLeft)
        .withLegality(legality());
  }

  /** Each analyst does one thing a step, and a host is probed only once. */
  private Legality legality() {
    return Legality.upTo(Math.max(1, uplinks.length / HOSTS_PER_ANALYST))
        .require(
            probed.stream()
                .mapToObj(host -> Constraint.taken("probe", name(host)).negate())
                .toList());
  }

  private static String name(int host) {
    return "h" + host;
  }
}

package io.relata.rl.internal.collect;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Decision;
import io.relata.policy.Player;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Plays several episodes at once, so that a policy sees batches. */
public final class SideBySide {
  public static final int EPISODES_AT_ONCE = 16;

  private SideBySide() {}

  public static void playOut(Policy policy, List<Play> plays, int maxSteps, BooleanSupplier stop) {
    List<Play> running = new ArrayList<>(plays);
    running.removeIf(play -> !play.goesOn(maxSteps));
    while (!running.isEmpty() && !stop.getAsBoolean()) {
      List<Action> actions =
          policy instanceof Agent || policy instanceof Player
              ? Lists.transform(
                  Player.decideAll(
                      Lists.transform(running, play -> (Player) play.player(policy)),
                      Lists.transform(running, Play::observation),
                      Lists.transform(running, Play::random)),
                  Decision::action)
              : running.stream().map(play -> play.ask(policy)).toList();
      for (int i = 0; i < running.size(); i++) {
        running.get(i).step(actions.get(i));
      }
      running.removeIf(play -> !play.goesOn(maxSteps));
    }
  }

  /** Refuses environments that would be stepped side by side but are one object. */
  public static List<Environment> distinct(List<Environment> environments) {
    Set<Environment> seen = Sets.newIdentityHashSet();
    if (!environments.stream().allMatch(seen::add)) {
      throw new BadInputException(
          "the supplier returned the same environment twice; it must make a new one per call");
    }
    return environments;
  }
}

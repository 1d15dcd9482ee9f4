package io.relata.rddl;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rddl.internal.generate.Proposals;
import io.relata.support.shared.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Makes up instances of a domain from some given ones alone: it adds and drops objects, makes
 * chains longer, moves links and draws numbers anew. What all the given ones have in common is
 * kept, such as that a relation has no cycle. Immutable.
 */
public final class InstanceGenerator {
  private static final int ATTEMPTS = 8;
  private static final int TRIAL_STEPS = 300;
  private static final int TRIAL_EPISODES = 4;
  private static final int LONGEST_EPISODE = 500;

  private final RddlDomain domain;
  private final Proposals proposals;
  private final List<Trial> trials;

  /** An instance that was made up, and the text of its file. */
  public record Generated(RddlInstance instance, String text) {}

  /** What random play shows of an instance. */
  private record Trial(int differentReturns, boolean breaksInvariants) {}

  private InstanceGenerator(List<RddlInstance> given) {
    domain = given.get(0).domain();
    proposals = new Proposals(Lists.transform(given, instance -> instance.internals().instance()));
    trials = given.stream().map(InstanceGenerator::play).toList();
  }

  /**
   * A generator of instances like these, which must be of one domain.
   *
   * @throws BadInputException if one cannot be played, or ends by a {@code terminate-when} of its
   *     own
   */
  public static InstanceGenerator like(List<RddlInstance> given) {
    checkArgument(
        !given.isEmpty()
            && given.stream()
                .allMatch(
                    instance -> instance.domain().model().equals(given.get(0).domain().model())),
        "give at least one instance, and all of one domain");
    for (RddlInstance instance : given) {
      if (instance.internals().instance().rules().terminations().size()
          > instance.domain().internals().rules().terminations().size()) {
        throw new BadInputException(
            "instance "
                + instance.name()
                + " has a terminate-when, which a made-up one cannot take over; move it to the"
                + " domain's termination block");
      }
    }
    return new InstanceGenerator(given);
  }

  /**
   * Makes one up. Random play on it raises no error, breaks invariants only if it does on the
   * instance that it grew from, and has returns that vary if they readily do there.
   *
   * @param scale its ground state and action fluents, as a multiple of the largest given
   *     instance's; it is smaller if it cannot grow so far
   * @return nothing if no attempt passed
   */
  public Optional<Generated> generate(long seed, double scale) {
    Settings.checkBetween("the scale", scale, 0, 100);
    RandomGenerator random = new SplittableRandom(seed);
    String name = "made_up_" + Long.toUnsignedString(seed, Character.MAX_RADIX);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Proposals.Proposal proposal =
          proposals.propose(name, scale, attempt / (ATTEMPTS - 1.0), random);
      Optional<RddlInstance> sound = ifSound(name, proposal);
      if (sound.isPresent()) {
        return Optional.of(new Generated(sound.get(), proposal.text()));
      }
    }
    return Optional.empty();
  }

  private Optional<RddlInstance> ifSound(String name, Proposals.Proposal proposal) {
    try {
      RddlInstance instance = domain.parseInstance(name, proposal.text());
      Trial own = play(instance);
      Trial source = trials.get(proposal.source());
      return Optional.of(instance)
          .filter(
              any ->
                  (own.differentReturns() > 1 || source.differentReturns() < TRIAL_EPISODES)
                      && (!own.breaksInvariants() || source.breaksInvariants()));
    } catch (BadInputException unsound) {
      return Optional.empty();
    }
  }

  private static Trial play(RddlInstance instance) {
    Environment environment = instance.newEnvironment();
    RandomGenerator random = new SplittableRandom(0);
    Set<Double> returns = new HashSet<>();
    boolean breaksInvariants = false;
    for (int steps = 0, episodes = 0;
        steps < TRIAL_STEPS || episodes < TRIAL_EPISODES;
        episodes++) {
      Observation observation = environment.reset(steps);
      if (observation.isFinal()) {
        throw new BadInputException(
            "instance " + instance.name() + " is over as soon as it starts");
      }
      double total = 0;
      Step step;
      int length = 0;
      do {
        step = environment.step(Policy.random().act(observation, random));
        observation = step.observation();
        total += step.reward();
      } while (++length < LONGEST_EPISODE && !step.isLast());
      steps += length;
      returns.add(total);
      breaksInvariants |= step.status() == Step.Status.TRUNCATED;
    }
    return new Trial(returns.size(), breaksInvariants);
  }
}

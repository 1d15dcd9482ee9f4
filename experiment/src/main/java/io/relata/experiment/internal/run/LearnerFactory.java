package io.relata.experiment.internal.run;

import com.google.common.collect.Lists;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.RegisteredLearners;
import io.relata.model.BadInputException;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Imitation;
import io.relata.rl.Learner;
import io.relata.rl.Ppo;
import io.relata.rl.Sac;
import io.relata.rl.Tasks;

/** The learner that a run's settings name, with its tasks. */
public record LearnerFactory(Learner learner, Tasks tasks) {
  public static void checkTeacher(RunPlan plan, AllSettings all) {
    if (all.needsTeacher() != (plan.teacher() != null)) {
      throw new BadInputException(
          plan.teacher() == null
              ? "the learner " + all.learner() + " needs a --teacher"
              : "--teacher needs --set learner=cloning or --set learner=dagger");
    }
  }

  public static LearnerFactory of(RunPlan plan, AllSettings all, Agent agent) {
    String learner = all.learner();
    RunPlan.Teacher teacher = plan.teacher();

    Tasks tasks =
        Tasks.of(Lists.transform(plan.instances(), plan::environments)).named(plan.instances());
    if (learner.equals("gradient")) {
      requireDerivative(plan.environments(plan.instances().get(0)).get());
    }
    if (teacher == null) {
      return new LearnerFactory(
          RegisteredLearners.chosen(all).orElseGet(() -> untaught(all, agent)),
          plan.maker().map(tasks::withMaker).orElse(tasks));
    }
    Policy policy = teacher.policy();
    if (policy != null) {
      return new LearnerFactory(
          learner.equals("dagger")
              ? Imitation.dagger(policy, all.imitation())
              : Imitation.cloning(policy, all.imitation()),
          tasks);
    }
    if (learner.equals("dagger")) {
      throw new BadInputException(
          "dagger asks its teacher about new states, so a recording needs learner=cloning");
    }
    return new LearnerFactory(
        Imitation.ofRecordings(all.imitation()), Tasks.recorded(teacher.recordings()));
  }

  private static void requireDerivative(Environment environment) {
    try {
      if (!(environment instanceof DifferentiableEnvironment differentiable)) {
        throw new BadInputException(
            "learner=gradient needs an environment with a derivative, such as an RDDL MDP; leave"
                + " the learner at auto");
      }
      if (!environment.reset(0).instance().model().hasNumericActions()) {
        throw new BadInputException(
            "learner=gradient needs a numeric action, and this domain has none; leave the learner"
                + " at auto");
      }
      differentiable.newDynamics();
    } finally {
      environment.close();
    }
  }

  private static Learner untaught(AllSettings all, Agent agent) {
    return switch (all.learner()) {
      case "sac" -> new Sac(all.sac());
      case "search" ->
          Imitation.dagger(
              Search.guidedBy(agent, SearchBudget.simulations(all.search().simulations())),
              all.imitation());
      case "ppo" -> new Ppo(all.ppo());
      default -> new Ppo(all.ppo()).withCoach(all.coach());
    };
  }
}

package io.relata.cli.internal.sources;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import io.relata.analysis.Beliefs;
import io.relata.experiment.Problem;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import java.util.List;

/** POMDP instances whose observations come with exact beliefs. It is never sent anywhere. */
public record BeliefProblem(Problem plain, ImmutableMap<String, Beliefs> beliefs)
    implements Problem {
  public static final String MARK = " with beliefs";

  @Override
  public Environment newEnvironment(String instance) {
    return requireNonNull(beliefs.get(instance)).newEnvironment();
  }

  @Override
  public List<String> derived(BaseModel model) {
    return List.of();
  }

  @Override
  public String fingerprint(String instance) {
    return plain.fingerprint(instance) + MARK;
  }
}

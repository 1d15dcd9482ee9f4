package io.relata.experiment;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.hash.Hashing;
import io.relata.model.Environment;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.support.shared.Settings;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Problems of one PDDL domain, which are parsed again where they were sent to. */
final class PddlProblems implements Problem {
  private static final long serialVersionUID = 1L;

  private final String domain;
  private final ImmutableMap<String, String> texts;
  private transient @Nullable Map<String, PddlProblem> loaded;

  PddlProblems(Map<String, PddlProblem> problems) {
    domain = problems.values().stream().findFirst().map(one -> one.domain().text()).orElse("");
    texts = ImmutableMap.copyOf(Maps.transformValues(problems, PddlProblem::text));
    loaded = new HashMap<>(problems);
  }

  @Override
  public Environment newEnvironment(String instance) {
    return problem(instance).newEnvironment();
  }

  @Override
  public Optional<PddlProblem> classical(String instance) {
    return Optional.of(problem(instance)).filter(PddlProblem::isDeterministic);
  }

  private synchronized PddlProblem problem(String instance) {
    if (loaded == null) {
      loaded = new HashMap<>();
    }
    return loaded.computeIfAbsent(instance, name -> parsedDomain().parseProblem(name, text(name)));
  }

  private PddlDomain parsedDomain() {
    return Objects.requireNonNull(loaded).values().stream()
        .findAny()
        .map(PddlProblem::domain)
        .orElseGet(() -> PddlDomain.parse("the domain", domain));
  }

  @Override
  public String fingerprint(String instance) {
    return Hashing.sha256().hashString(domain + text(instance), StandardCharsets.UTF_8).toString();
  }

  private String text(String instance) {
    Settings.checkOneOf("instance", instance, texts.keySet());
    return Objects.requireNonNull(texts.get(instance));
  }
}

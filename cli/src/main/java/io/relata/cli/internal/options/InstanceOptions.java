package io.relata.cli.internal.options;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.cli.internal.sources.ProblemSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** One instance of DOMAIN, or of a user's Java problem. */
public final class InstanceOptions implements AutoCloseable {
  @Mixin private final DomainOptions.One domain = new DomainOptions.One();
  @Mixin private final ProblemOption problem = new ProblemOption();

  private Optional<ProblemSource> opened = Optional.empty();

  public DomainOptions domain() {
    return domain;
  }

  public NamedInstance open(Console console) {
    opened = problem.open(domain);
    return opened.isPresent() ? opened.get().one(domain.list()) : domain.instance(console);
  }

  /** Null where a command may do without an instance, and has none. */
  public @Nullable NamedInstance openIfGiven(Console console) {
    return problem.className != null ? open(console) : domain.instanceIfGiven(console);
  }

  @Override
  public void close() {
    opened.ifPresent(ProblemSource::close);
  }
}

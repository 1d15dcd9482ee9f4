package io.relata.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import io.relata.gnn.Compute;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.rl.Budget;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TrialTest {
  private static final AtomicInteger CLOSED = new AtomicInteger();

  private record Broken() implements Problem, AutoCloseable {
    @Override
    public Environment newEnvironment(String instance) {
      throw new BadInputException("it does not start");
    }

    @Override
    public void close() {
      CLOSED.incrementAndGet();
    }
  }

  @Test
  void onlyATrialThatWasSentClosesItsProblem() throws Exception {
    Trial trial =
        new Trial(
            new Trial.Subject("broken", new Broken(), ImmutableList.of("1"), ImmutableList.of("1")),
            Variant.of(RunSettings.defaults()),
            RunSettings.defaults(),
            0,
            Budget.steps(1),
            Compute.defaults());
    trial.run();
    assertThat(CLOSED).hasValue(0);

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(trial);
    }
    ((Trial) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .run();
    assertThat(CLOSED).hasValue(1);
  }
}

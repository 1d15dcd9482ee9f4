package io.relata.experiment.internal.process;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.AsyncEnvironment;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The program that started Relata, which plays all episodes itself. A line is a list of requests,
 * each with the number of its {@code environment}, and is answered by a list.
 */
public final class Caller extends Peers {
  private final BufferedReader answers;
  private final PrintStream requests;
  private final List<Slot> unsent = new ArrayList<>();
  private final AtomicInteger slots = new AtomicInteger();

  public Caller(InputStream answers, PrintStream requests) {
    this.answers = new BufferedReader(new InputStreamReader(answers, StandardCharsets.UTF_8));
    this.requests = requests;
  }

  @Override
  public Environment newEnvironment(String instance) {
    return new Shared(instance);
  }

  @Override
  Peer newPeer(String instance) {
    return new Slot(slots.getAndIncrement());
  }

  @Override
  public void close() {}

  private synchronized void queue(Slot slot, ObjectNode request) {
    slot.request = request.put("environment", slot.number);
    unsent.add(slot);
  }

  private synchronized JsonNode answer(Slot slot, ObjectNode request) {
    if (slot.request == null) {
      queue(slot, request);
    }
    if (slot.answer == null) {
      exchange();
    }
    JsonNode answer = requireNonNull(slot.answer);
    forget(slot);
    return answer;
  }

  private synchronized void forget(Slot slot) {
    unsent.remove(slot);
    slot.request = null;
    slot.answer = null;
  }

  private void exchange() {
    ArrayNode line = JsonText.mapper().createArrayNode();
    unsent.forEach(slot -> line.add(slot.request));
    requests.writeBytes((line + "\n").getBytes(StandardCharsets.UTF_8));
    requests.flush();
    List<JsonNode> all = JsonText.elements(JsonText.parse(nextLine(), "the caller's answer"));
    if (all.size() != unsent.size()) {
      throw new BadInputException(
          "the caller gave " + all.size() + " answers to " + unsent.size() + " requests");
    }
    IntStream.range(0, all.size()).forEach(i -> unsent.get(i).answer = all.get(i));
    unsent.clear();
  }

  private String nextLine() {
    try {
      String line = answers.readLine();
      if (line == null) {
        throw new BadInputException("standard input has ended, so no environment answers");
      }
      return line;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Slot implements Peer {
    private final int number;
    private @Nullable ObjectNode request;
    private @Nullable JsonNode answer;

    Slot(int number) {
      this.number = number;
    }

    @Override
    public <T> T ask(ObjectNode asked, Function<JsonNode, T> reader) {
      JsonNode json = answer(this, asked);
      return JsonText.at(
          "the environment's answer to " + asked.get("type"),
          () -> {
            if (json.hasNonNull("error")) {
              throw new BadInputException(json.get("error").asText());
            }
            return reader.apply(json);
          });
    }

    @Override
    public boolean isUsable() {
      return true;
    }
  }

  private final class Shared extends ProcessEnvironment implements AsyncEnvironment {
    Shared(String instance) {
      super(Caller.this, instance);
    }

    @Override
    public void stepAsync(Action action) {
      queue((Slot) peer(), request(action));
    }

    @Override
    void release(Peer peer) {
      forget((Slot) peer);
      super.release(peer);
    }
  }
}

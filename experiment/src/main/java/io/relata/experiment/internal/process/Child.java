package io.relata.experiment.internal.process;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.Queues;
import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.support.shared.Lines;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** One process that answers a line of JSON with a line of JSON. */
final class Child implements Peer {
  private static final int LINES_KEPT = 15;
  private static final int LONGEST_KEPT = 300;

  private final String command;
  private final Duration timeout;
  private final Process process;
  private final InputStream answers;
  private final Queue<String> lastOutput =
      Queues.synchronizedQueue(EvictingQueue.create(LINES_KEPT));
  private final Thread listener;
  // Both writing and reading can block, so they run where a timeout can leave them behind.
  private final ExecutorService talker = Executors.newSingleThreadExecutor(Child::daemon);
  private volatile boolean usable = true;

  Child(String command, Duration timeout, String instance) {
    this.command = command;
    this.timeout = timeout;
    // Ctrl-C reaches the whole process group, but the run needs its environments to finish the
    // round.
    ProcessBuilder builder =
        File.separatorChar == '\\'
            ? new ProcessBuilder("cmd", "/c", command)
            : new ProcessBuilder("sh", "-c", "trap '' INT\n" + command);
    // To describe itself, a program may have to make an environment.
    builder.environment().put("RELATA_INSTANCE", instance);
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new BadInputException(
          "the environment '" + command + "' could not be started: " + e.getMessage(), e);
    }
    answers = process.getInputStream();
    listener = daemon(this::listen);
    listener.start();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "relata-environment");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public boolean isUsable() {
    return usable;
  }

  @Override
  public <T> T ask(ObjectNode request, Function<JsonNode, T> reader) {
    String asked = request.toString();
    String answer;
    try {
      answer =
          requireNonNull(
              Uninterruptibles.getUninterruptibly(talker.submit(() -> exchange(asked)), timeout));
    } catch (TimeoutException e) {
      throw failure(
          "gave no answer in "
              + timeout.toMillis() / 1000.0
              + " s to "
              + shorten(asked)
              + " (does it flush its output?)");
    } catch (ExecutionException e) {
      throw failure(
          (e.getCause() instanceof BadInputException own
                  ? own.getMessage()
                  : hasEnded(Duration.ofSeconds(1))
                      ? "ended with exit code " + process.exitValue()
                      : "closed its input or output")
              + " when it was sent "
              + shorten(asked));
    }
    try {
      JsonNode json = JsonText.parse(answer, "its answer");
      if (json.hasNonNull("error")) {
        throw new BadInputException(json.get("error").asText());
      }
      return reader.apply(json);
    } catch (BadInputException e) {
      keep(answer);
      throw failure("answered " + shorten(asked) + " wrongly: " + e.getMessage());
    }
  }

  private String exchange(String request) throws IOException {
    process.getOutputStream().write((request + "\n").getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    for (String line = Lines.next(answers); line != null; line = Lines.next(answers)) {
      if (line.stripLeading().startsWith("{")) {
        return line;
      }
      // Such as a library's greeting.
      keep(line);
    }
    throw new EOFException();
  }

  private void listen() {
    try (InputStream errors = process.getErrorStream()) {
      for (String line = Lines.next(errors); line != null; line = Lines.next(errors)) {
        keep(line);
      }
    } catch (IOException | BadInputException e) {
      keep("(no more could be read)");
    }
  }

  private void keep(String line) {
    lastOutput.add(shorten(line));
  }

  private static String shorten(String line) {
    return Ascii.truncate(line, LONGEST_KEPT, "...");
  }

  private BadInputException failure(String what) {
    if (!process.isAlive()) {
      Uninterruptibles.joinUninterruptibly(listener, Duration.ofSeconds(1));
    }
    String output = String.join("\n", lastOutput.toArray(new String[0]));
    end(Duration.ZERO);
    return new BadInputException(
        "the environment '"
            + command
            + "' "
            + what
            + (output.isEmpty()
                ? ". It printed nothing else."
                : ". Its last output:\n" + output.indent(2).stripTrailing()));
  }

  /** Closes its input. */
  void askToEnd() {
    if (usable) {
      talker.execute(
          () -> {
            try {
              process.getOutputStream().close();
            } catch (IOException e) {
              keep("(its input was closed already)");
            }
          });
    }
  }

  void end(Duration patience) {
    usable = false;
    if (!hasEnded(patience)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.toHandle().destroyForcibly();
    }
    talker.shutdownNow();
  }

  private boolean hasEnded(Duration patience) {
    try {
      return process.waitFor(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}

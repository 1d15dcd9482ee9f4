package io.relata.experiment.internal.process;

import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseModel;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** The processes of one command: those that play an episode, and those that wait for the next. */
public final class Children {
  private final String command;
  private final Duration timeout;
  private final Queue<Child> all = new ConcurrentLinkedQueue<>();
  private final Deque<Child> idle = new ConcurrentLinkedDeque<>();
  private @Nullable BaseModel model;

  public Children(String command, Duration timeout) {
    this.command = command;
    this.timeout = timeout;
  }

  synchronized BaseModel model(String instance) {
    if (model == null) {
      model = describe(instance);
    }
    return model;
  }

  private BaseModel describe(String instance) {
    Child child = take(instance);
    BaseModel described =
        child.ask(
            JsonText.object().put("type", "describe"),
            json -> {
              JsonText.checkKeys(
                  json,
                  List.of("formatVersion", "partiallyObserved", "types", "enums", "predicates"));
              return ModelJson.read(json);
            });
    giveBack(child);
    return described;
  }

  Child take(String instance) {
    Child child = idle.pollFirst();
    if (child == null) {
      child = new Child(command, timeout, instance);
      all.add(child);
    }
    return child;
  }

  void giveBack(Child child) {
    if (child.isUsable()) {
      idle.addFirst(child);
    }
  }

  public void close() {
    all.forEach(Child::askToEnd);
    long deadline = System.nanoTime() + Duration.ofSeconds(2).toNanos();
    all.forEach(child -> child.end(Duration.ofNanos(Math.max(0, deadline - System.nanoTime()))));
  }
}

package io.relata.experiment.internal.process;

import com.google.common.base.Suppliers;
import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseModel;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** The processes of one command: those that play an episode, and those that wait for the next. */
public final class Children {
  private final String command;
  private final Duration timeout;
  private final Queue<Child> all = new ConcurrentLinkedQueue<>();
  private final Deque<Child> idle = new ConcurrentLinkedDeque<>();
  private final Supplier<BaseModel> model = Suppliers.memoize(this::describe);

  public Children(String command, Duration timeout) {
    this.command = command;
    this.timeout = timeout;
  }

  BaseModel model() {
    return model.get();
  }

  private BaseModel describe() {
    Child child = take();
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

  Child take() {
    Child child = idle.pollFirst();
    if (child == null) {
      child = new Child(command, timeout);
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

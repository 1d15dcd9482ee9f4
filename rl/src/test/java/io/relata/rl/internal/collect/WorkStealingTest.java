package io.relata.rl.internal.collect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.policy.shared.Workers;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WorkStealingTest {
  @Test
  void anIdleThreadGetsHalfOfTheWork() throws InterruptedException {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    WorkStealing<Integer> handover =
        new WorkStealing<>(
            items -> threads.add(Thread.currentThread()), item -> threads.size() == 2, () -> false);
    Thread first = new Thread(() -> handover.work(List.of(1, 2)));
    first.start();
    while (threads.isEmpty()) {
      Thread.yield();
    }

    handover.work(List.of());

    first.join();
    assertThat(threads).containsExactlyInAnyOrder(first, Thread.currentThread());
  }

  @Test
  void everyItemGetsJustItsTurns() {
    List<AtomicInteger> turnsLeft =
        List.of(1, 0, 3000, 2000, 5, 4000).stream().map(AtomicInteger::new).toList();
    WorkStealing<AtomicInteger> handover =
        new WorkStealing<>(
            items -> items.forEach(AtomicInteger::decrementAndGet),
            item -> item.get() == 0,
            () -> false);

    Workers.run(3, 3, share -> handover.work(turnsLeft.subList(2 * share, 2 * share + 2)));

    assertThat(turnsLeft).allMatch(left -> left.get() == 0);
  }

  @Test
  void aFailureLeavesNoThreadWaiting() {
    WorkStealing<Integer> handover =
        new WorkStealing<>(
            items -> {
              throw new IllegalStateException("broken");
            },
            item -> item == 0,
            () -> false);

    assertThatThrownBy(() -> Workers.run(2, 2, share -> handover.work(List.of(share))))
        .hasMessage("broken");
  }
}

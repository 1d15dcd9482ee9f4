package io.relata.compiler.shared.step;

import io.relata.compiler.internal.sample.Sampler;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The memory that rules run on: every ground fluent's cell, and this step's randomness.
 *
 * <p>A draw's key is a hash of the step's seed, the draw's place in the text and its variables'
 * binding. So its value does not depend on which other draws were made or skipped.
 */
public final class Frame {
  private final Layout layout;
  private final long[] cells;
  private final Sampler sampler = new Sampler();
  private @Nullable Workspace[] workspaces = new Workspace[0];
  private long seed;
  private long epoch = 1;
  private long[][] memos = new long[0][];

  public Frame(Instance instance) {
    layout = instance.layout();
    cells = instance.initialCells().clone();
  }

  /** What a site adds to the key of its draws. */
  public static long salt(Expr.Site site) {
    return Seeds.split(0, site.id());
  }

  public long[] cells() {
    return cells;
  }

  public Sampler sampler() {
    return sampler;
  }

  /** Says that cells have changed, and sets the seed of the draws that follow. */
  public void begin(long newSeed) {
    seed = newSeed;
    epoch++;
  }

  /** Changes whenever cells may have, and is never 0. */
  public long epoch() {
    return epoch;
  }

  public long key(long salt, long binding) {
    return seed + salt + binding * Seeds.GOLDEN;
  }

  public Workspace workspace(Expr.ArrayCall call) {
    int id = call.site().id();
    if (id >= workspaces.length) {
      workspaces = Arrays.copyOf(workspaces, 2 * id + 1);
    }
    Workspace workspace = workspaces[id];
    if (workspace == null) {
      workspace = new Workspace(call, layout, sampler);
      workspaces[id] = workspace;
    }
    return workspace;
  }

  /** Room for a memo: for each binding, the epoch in which it was computed, and then its value. */
  public long[] memo(int id, int bindings) {
    if (id >= memos.length) {
      memos = Arrays.copyOf(memos, 2 * id + 1);
    }
    if (memos[id] == null) {
      memos[id] = new long[2 * bindings];
    }
    return memos[id];
  }
}

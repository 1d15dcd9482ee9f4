package io.relata.compiler.internal.derive;

import io.relata.compiler.internal.sample.Sampler;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Workspace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's memory for running kernels. */
final class Scratch {
  /** What a tape cannot spell out. */
  interface Function {
    double apply(Scratch scratch, double a, double b);
  }

  final double[][] ports = new double[Port.values().length][0];
  final double[] numbers = new double[Port.NUMBER_COUNT];
  final Sampler sampler = new Sampler();
  long seed;
  long interpretedRuns;
  private final Instance instance;
  private final Function[] functions;
  private final @Nullable Workspace[] workspaces;
  private @Nullable Frame frame;

  Scratch(Instance instance, List<Function> functions) {
    this.instance = instance;
    this.functions = functions.toArray(Function[]::new);
    workspaces = new Workspace[this.functions.length];
    set(Port.NUMBERS, numbers);
  }

  void set(Port port, double[] values) {
    ports[port.index()] = values;
  }

  double call(double a, double b, int function) {
    return functions[function].apply(this, a, b);
  }

  /** NaN if the parameters are out of range, as they may be in a branch that is not taken. */
  double draw(Distribution distribution, long key, double a, double b) {
    try {
      return sampler.draw(distribution, seed + key, a, b);
    } catch (EvaluationFailure outOfRange) {
      return Double.NaN;
    }
  }

  /** That of one ground call, which goes by the index of its first function. */
  Workspace workspace(int function, Expr.ArrayCall call) {
    Workspace workspace = workspaces[function];
    if (workspace == null) {
      workspace = new Workspace(call, instance.layout(), sampler);
      workspaces[function] = workspace;
    }
    return workspace;
  }

  /** Returns 0, or NaN if the inputs do not fit the function. */
  double compute(Workspace workspace, long key) {
    frame = frame == null ? new Frame(instance) : frame;
    try {
      workspace.compute(frame, seed + key);
      return 0;
    } catch (EvaluationFailure unfit) {
      return Double.NaN;
    }
  }
}

package io.relata.test.bench;

import io.relata.model.Action;
import io.relata.rddl.Constraints;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;

/** From the text of a 100 by 100 Wildfire to its first step, in a cold JVM with a 1 GB heap. */
public class LoadingBenchmark {
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Fork(value = 3, jvmArgsAppend = "-Xmx1g")
  public double largeGrid() {
    return Workloads.instance("grid 100").newSimulator(Constraints.ENFORCE).step(Action.noop());
  }
}

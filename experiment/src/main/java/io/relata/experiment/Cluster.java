package io.relata.experiment;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;

/** Other machines, which run a {@link Sweep}'s trials. They need share no disk with this one. */
public interface Cluster extends AutoCloseable {
  /** Starts a job, and runs it again if its machine is lost. */
  Future<byte[]> submit(Job job);

  @Override
  void close();

  /** Work that carries all that it needs. It reports its own failure in its result. */
  interface Job extends Serializable {
    byte[] run();
  }

  /** Connects the command's {@code --master}. It is found by {@link java.util.ServiceLoader}. */
  interface Provider {
    /** The jars hold the user's own classes. */
    Cluster connect(String master, List<Path> jars);
  }
}

package io.relata.experiment;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.experiment.internal.report.RunPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The HTML report of training runs: one file that needs no network. */
public final class Report {
  private Report() {}

  /** Writes the report of some run folders, side by side. They may still be training. */
  public static void write(List<Path> runs, Path file) throws IOException {
    checkArgument(!runs.isEmpty(), "a report needs at least one run");
    RunPage.write(runs, file);
  }
}

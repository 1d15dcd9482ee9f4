package io.relata.cli.internal.commands;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.OutputFile;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Report;
import io.relata.experiment.shared.RunFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code relata report}. */
@Command(
    name = "report",
    description = "Write the HTML report of a run, or of several side by side.")
public final class ReportCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "RUN", description = "A run folder.")
  private List<Path> runs = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Default: RUN/report.html for one run, and report.html for several.")
  private @Nullable Path out;

  @Mixin private final OutputFile output = new OutputFile();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    Path file =
        out != null
            ? out
            : runs.size() == 1 ? new RunFolder(runs.get(0)).report() : Path.of("report.html");
    if (out != null || runs.size() > 1) {
      output.check(file, List.of("html"), RunFolder::isReport);
    }
    Report.write(runs, file);
    console.result(JsonText.object().put("report", file.toString()), "The report is in " + file);
    return 0;
  }
}

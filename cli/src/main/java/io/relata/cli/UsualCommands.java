package io.relata.cli;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Runs the usual commands briefly. The build lists the classes that this loads, and the launcher
 * keeps those in a class-data archive.
 */
final class UsualCommands {
  private UsualCommands() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("relata-warm-up");
    try {
      run("--version");
      run("plan library --instances training/p04 --json --out", folder.resolve("plan"));
      run("plan kilns --instances 1 --seconds 0.1 --out", folder.resolve("plan.json"));
      run("train greenhouse --instances 1 --steps 256 --json --out", folder.resolve("run"));
      run("evaluate --episodes 1", folder.resolve("run"));
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static void run(String words, Path... paths) {
    StringWriter said = new StringWriter();
    String[] line =
        Stream.concat(
                Splitter.on(' ').splitToStream(words), Arrays.stream(paths).map(Path::toString))
            .toArray(String[]::new);
    checkState(
        Relata.run(new PrintWriter(said), new PrintWriter(said), line) == 0, "%s: %s", words, said);
  }
}

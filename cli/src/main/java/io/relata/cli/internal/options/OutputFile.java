package io.relata.cli.internal.options;

import com.google.common.io.MoreFiles;
import io.relata.model.BadInputException;
import io.relata.support.shared.AtomicFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import picocli.CommandLine.Option;

/** Guards the file that {@code --out} names. */
public final class OutputFile {
  private static final Set<String> KNOWN_KINDS =
      Set.of(
          "png", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "pdf", "ps", "eps", "svg",
          "html", "json", "dot", "gv");

  @Option(names = "--force", description = "Replace the file that --out names, if there is one.")
  private boolean force;

  /**
   * Refuses a name that promises another kind of file, a file that would be lost, and one that
   * cannot be written.
   *
   * @param endings those that fit what is written, the usual one first
   * @param replaceable whether a file that exists can be made again
   */
  public void check(Path file, List<String> endings, Predicate<Path> replaceable) {
    String ending = MoreFiles.getFileExtension(file).toLowerCase(Locale.ROOT);
    if (KNOWN_KINDS.contains(ending) && !endings.contains(ending)) {
      throw new BadInputException(
          file
              + ": this would be "
              + endings.get(0).toUpperCase(Locale.ROOT)
              + " text under the name of another kind of file; end it in ."
              + endings.get(0));
    }
    if (!force && Files.exists(file) && !replaceable.test(file)) {
      throw new BadInputException(
          file + " exists already; choose another --out, or replace it with --force");
    }
    AtomicFiles.checkWritable(file);
  }
}

package io.relata.cli.internal.inputs;

import io.relata.cli.internal.display.Console;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlFolder;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.TextFiles;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The domain that DOMAIN names, and the instances that a command takes where none are listed. */
public final class DomainFiles {
  private final Path file;
  private final RddlFolder folder;

  public DomainFiles(Path file, Console console) {
    this.file = file;
    folder = RddlFolder.open(file, console::say);
  }

  /** A DOMAIN that finds this one from any working folder. */
  public String address() {
    return address(file);
  }

  static String address(Path file) {
    return file.getFileSystem().equals(FileSystems.getDefault())
        ? file.toAbsolutePath().toString()
        : file.getName(file.getNameCount() - 2).toString();
  }

  public String text() {
    return TextFiles.readSource(file);
  }

  public RddlDomain domain() {
    return folder.domain();
  }

  public boolean hasInstances() {
    return !folder.available().isEmpty();
  }

  /** Loads the listed instances or, without a list, all that come with the domain. */
  public Map<String, RddlInstance> instances(@Nullable String list) {
    return instancesOr(list, List.of());
  }

  /** The same, but without a list it leaves some others out, unless they are all. */
  public Map<String, RddlInstance> instancesOr(@Nullable String list, Collection<String> others) {
    if (list != null) {
      return folder.instances(list);
    }
    if (!hasInstances()) {
      throw new BadInputException(
          "there is no instance<N>.rddl beside " + file + "; name a file with --instances");
    }
    List<String> rest = folder.available().stream().filter(name -> !others.contains(name)).toList();
    return folder.instances(String.join(",", rest.isEmpty() ? folder.available() : rest));
  }

  /** The same for a command that takes one instance. */
  public RddlInstance one(@Nullable String list) {
    Map<String, RddlInstance> named =
        list == null && folder.available().size() > 1 ? Map.of() : instances(list);
    if (named.size() != 1) {
      throw new BadInputException(
          "this command takes one instance, not "
              + (list == null ? folder.available().size() : named.size())
              + "; name it with --instances");
    }
    return named.values().iterator().next();
  }
}

package io.relata.cli;

import com.google.common.base.Throwables;
import io.relata.cli.internal.commands.ExitCodes;
import io.relata.cli.internal.inputs.UserClasses;
import io.relata.model.BadInputException;
import io.relata.pddl.shared.LocatedException;
import io.relata.rddl.RddlException;
import io.relata.rl.DivergedException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It exits with 0 when done, 2 on bad input or usage, and else 1. */
@Command(
    name = "relata",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    usageHelpAutoWidth = true,
    versionProvider = Relata.Version.class,
    description = "Trains one policy that plays every instance of a relational domain.",
    footer = "%nExit codes: 0 done, 2 bad input or usage, 1 anything else.")
public final class Relata {

  @Option(
      names = "--classpath",
      paramLabel = "PATH",
      scope = CommandLine.ScopeType.INHERIT,
      order = 100,
      description = "Jars and folders with your own problems, layers, learners and metrics.")
  private @Nullable String classpath;

  private Relata() {}

  public static void main(String[] arguments) {
    useLaunchersStandardError();
    // No option has such a type, and picocli would load them all.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    System.exit(
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            arguments));
  }

  /**
   * The JVM cannot be kept from announcing the Vector API, so the launcher filters its standard
   * error, and passes the real one as another descriptor.
   */
  private static void useLaunchersStandardError() {
    Integer number = Integer.getInteger("relata.stderr");
    try {
      if (number != null) {
        Field field = FileDescriptor.class.getDeclaredField("fd");
        field.setAccessible(true);
        field.setInt(FileDescriptor.err, number);
      }
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      System.err.println("relata: messages may be delayed: " + e);
    }
  }

  /** Runs one command line, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    Relata relata = new Relata();
    try {
      return CommandGroups.addTo(new CommandLine(relata), List.of(arguments))
          .setExecutionStrategy(parsed -> relata.execute(parsed, err))
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((e, given) -> usageError(e, err))
          .setExecutionExceptionHandler((e, command, parsed) -> failure(e, err))
          .execute(arguments);
    } catch (OutOfMemoryError e) {
      err.println(
          "relata: out of memory; allow more with RELATA_JAVA_OPTS=-Xmx8g, or use a smaller"
              + " instance");
      return ExitCodes.FAILED;
    } finally {
      Thread.currentThread().setContextClassLoader(own);
      out.flush();
      err.flush();
    }
  }

  private int execute(CommandLine.ParseResult parsed, PrintWriter err) {
    if (classpath != null) {
      try {
        Thread.currentThread()
            .setContextClassLoader(
                UserClasses.loader(classpath, Thread.currentThread().getContextClassLoader()));
      } catch (BadInputException | InvalidPathException e) {
        return failure(e, err);
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int usageError(ParameterException e, PrintWriter err) {
    err.println("relata: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitCodes.BAD_INPUT;
  }

  private static int failure(Exception e, PrintWriter err) {
    if (e instanceof BadInputException || e instanceof InvalidPathException) {
      err.println(
          (e instanceof RddlException || e instanceof LocatedException ? "" : "relata: ")
              + e.getMessage());
      return ExitCodes.BAD_INPUT;
    }
    if (e instanceof DivergedException) {
      err.println("relata: " + e.getMessage());
    } else if (e instanceof IOException || e instanceof UncheckedIOException) {
      Throwable cause = Throwables.getRootCause(e);
      err.println(
          "relata: a file could not be written or read: "
              + (cause instanceof FileSystemException named && named.getReason() != null
                  ? named.getMessage()
                  : cause)
              + ". What was saved before is whole.");
    } else {
      e.printStackTrace(err);
    }
    return ExitCodes.FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    static String number() {
      return Objects.requireNonNullElse(
          Relata.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    @Override
    public String[] getVersion() {
      return new String[] {"relata " + number()};
    }
  }
}

package io.relata.cli;

import com.google.common.base.Throwables;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlException;
import io.relata.rl.DivergedException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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
    footer = "%nExit codes: 0 done, 2 bad input or usage, 1 anything else.",
    subcommands = {
      TrainCommand.class,
      EvaluateCommand.class,
      SimulateCommand.class,
      CheckCommand.class,
      ListCommand.class,
      BenchmarkCommand.class
    })
public final class Relata {
  private static final int BAD_INPUT = 2;
  private static final int FAILED = 1;

  private Relata() {}

  public static void main(String[] arguments) {
    useLaunchersStandardError();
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
        java.lang.reflect.Field field = FileDescriptor.class.getDeclaredField("fd");
        field.setAccessible(true);
        field.setInt(FileDescriptor.err, number);
      }
    } catch (ReflectiveOperationException | java.lang.reflect.InaccessibleObjectException e) {
      System.err.println("relata: messages may be delayed: " + e);
    }
  }

  /** Runs one command line, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    try {
      return new CommandLine(new Relata())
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
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int usageError(ParameterException e, PrintWriter err) {
    err.println("relata: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int failure(Exception e, PrintWriter err) {
    if (e instanceof BadInputException || e instanceof InvalidPathException) {
      err.println((e instanceof RddlException ? "" : "relata: ") + e.getMessage());
      return BAD_INPUT;
    }
    if (e instanceof DivergedException) {
      err.println("relata: " + e.getMessage());
    } else if (e instanceof IOException || e instanceof UncheckedIOException) {
      err.println("relata: a file could not be written or read: " + Throwables.getRootCause(e));
    } else {
      e.printStackTrace(err);
    }
    return FAILED;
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

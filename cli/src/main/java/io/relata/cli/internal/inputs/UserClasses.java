package io.relata.cli.internal.inputs;

import com.google.common.base.Splitter;
import io.relata.experiment.Problem;
import io.relata.model.BadInputException;
import io.relata.support.shared.TextFiles;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The jars and folders of {@code --classpath}, where a user's problems, layers, learners and
 * metrics are found.
 */
public final class UserClasses {
  private UserClasses() {}

  /** As for {@code java -cp}, where {@code folder/*} stands for a folder's jars. */
  public static ClassLoader loader(String classpath, ClassLoader parent) {
    Loader loader = new Loader(parent);
    for (String entry : Splitter.on(File.pathSeparatorChar).omitEmptyStrings().split(classpath)) {
      Path path = Path.of(entry.endsWith("*") ? entry.substring(0, entry.length() - 1) : entry);
      if (!Files.exists(path)) {
        throw new BadInputException("--classpath: " + path + ": no such file or folder");
      }
      try (Stream<Path> parts =
          entry.endsWith("*")
              ? Files.list(path).filter(file -> file.toString().endsWith(".jar")).sorted()
              : Stream.of(path)) {
        for (Path part : parts.toList()) {
          loader.add(part);
        }
      } catch (IOException e) {
        throw TextFiles.unreadable(path, e);
      }
    }
    return loader;
  }

  /** Whether there is a {@link Problem} of this name. None of its code runs. */
  public static boolean isProblem(String className) {
    try {
      return Problem.class.isAssignableFrom(find(className));
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  private static Class<?> find(String className) throws ClassNotFoundException {
    return Class.forName(className, false, Thread.currentThread().getContextClassLoader());
  }

  /** A new instance of a public {@link Problem} whose constructor takes nothing. */
  public static Problem problem(String className) {
    try {
      return find(className).asSubclass(Problem.class).getConstructor().newInstance();
    } catch (ClassNotFoundException e) {
      throw new BadInputException(
          "there is no class " + className + "; name its jar or folder in --classpath", e);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw new BadInputException(
          "the constructor of " + className + " failed: " + e.getCause(), e);
    } catch (LinkageError e) {
      throw new BadInputException(className + " cannot be loaded from --classpath: " + e, e);
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new BadInputException(
          className + " must be a public Problem, with a public constructor that takes nothing", e);
    }
  }

  /** Those of the command that is running. */
  public static List<Path> jars() {
    return Thread.currentThread().getContextClassLoader() instanceof Loader loader
        ? loader.paths
        : List.of();
  }

  private static final class Loader extends URLClassLoader {
    final List<Path> paths = new ArrayList<>();

    Loader(ClassLoader parent) {
      super(new URL[0], parent);
    }

    void add(Path path) throws MalformedURLException {
      addURL(path.toUri().toURL());
      paths.add(path);
    }
  }
}

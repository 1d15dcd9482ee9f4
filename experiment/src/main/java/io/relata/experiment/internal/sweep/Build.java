package io.relata.experiment.internal.sweep;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.relata.model.BadInputException;
import io.relata.support.shared.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;

/**
 * Another build of Relata, loaded beside this one. Work gets there by Java serialisation, so it may
 * use only the documented classes. What that build lacks, such as a user's problem, is loaded anew
 * from this one's class path.
 */
public final class Build extends URLClassLoader {
  private static final Map<String, Build> LOADED = new ConcurrentHashMap<>();

  private final ClassLoader home = Thread.currentThread().getContextClassLoader();
  private final Set<String> sent = ConcurrentHashMap.newKeySet();
  private final String fingerprint;

  /** Both builds share this type, so it names only the JDK's. */
  public interface Work extends Serializable {
    void run(Path folder, DoubleConsumer progress, BooleanSupplier stop, Consumer<String> notes)
        throws IOException;
  }

  private Build(Path folder) {
    super(new URL[0], getPlatformClassLoader());
    Hasher hasher = Hashing.sha256().newHasher();
    boolean holdsRelata = false;
    try (Stream<Path> files = Files.walk(folder, 2)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        addURL(jar.toUri().toURL());
        if (String.valueOf(jar.getFileName()).startsWith("relata-")) {
          hasher.putBytes(Files.readAllBytes(jar));
          holdsRelata = true;
        }
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    }
    if (!holdsRelata) {
      throw new BadInputException(
          folder
              + " holds no jars of Relata; name an unpacked release, or a checkout's cli/target");
    }
    fingerprint = hasher.hash().toString();
  }

  /** Each is loaded once, so that the JVM compiles its code once. */
  public static Build in(String folder) {
    return LOADED.computeIfAbsent(folder, name -> new Build(Path.of(name)));
  }

  /** It changes with the build's code. */
  public String fingerprint() {
    return fingerprint;
  }

  /** The same work, done by this build's classes. */
  public Work copyOf(Work work) {
    sent.add(work.getClass().getName());
    return (folder, progress, stop, notes) -> {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(work);
      }
      ClassLoader before = Thread.currentThread().getContextClassLoader();
      Thread.currentThread().setContextClassLoader(this);
      try (ObjectInputStream in =
          new ClassLoaderObjectInputStream(this, new ByteArrayInputStream(bytes.toByteArray()))) {
        ((Work) in.readObject()).run(folder, progress, stop, notes);
      } catch (ClassNotFoundException e) {
        throw new IOException(e);
      } finally {
        Thread.currentThread().setContextClassLoader(before);
      }
    };
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.equals(Work.class.getName())) {
      return Work.class;
    }
    String file = name.replace('.', '/') + ".class";
    if (findResource(file) != null && sent.stream().noneMatch(name::startsWith)) {
      return super.findClass(name);
    }
    try (InputStream in = home.getResourceAsStream(file)) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}

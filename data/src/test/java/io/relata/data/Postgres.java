package io.relata.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A PostgreSQL server of a test's own, on loopback. */
final class Postgres implements AutoCloseable {
  private final Path programs;
  private final Path data;
  private final int port;

  private Postgres(Path programs, Path folder) throws IOException {
    this.programs = programs;
    data = folder.resolve("data");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    if (isRoot()) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
    run(
        "initdb",
        "-D",
        data.toString(),
        "-U",
        "test",
        "-A",
        "trust",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    run(
        "pg_ctl",
        "-D",
        data.toString(),
        "-l",
        folder.resolve("log").toString(),
        "-w",
        "-o",
        "-h 127.0.0.1 -k '' -F -p " + port,
        "start");
  }

  /**
   * Empty unless it is installed where Debian puts it, or in the folder that RELATA_POSTGRES names.
   */
  static Optional<Postgres> start(Path folder) throws IOException {
    File[] versions =
        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    Optional<Path> programs =
        Stream.concat(
                Stream.ofNullable(System.getenv("RELATA_POSTGRES")).map(Path::of),
                Arrays.stream(versions).map(version -> version.toPath().resolve("bin")))
            .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
            .findFirst();
    return programs.isEmpty()
        ? Optional.empty()
        : Optional.of(new Postgres(programs.get(), folder));
  }

  /** The server refuses to run as root. */
  private static boolean isRoot() {
    return System.getProperty("user.name").equals("root");
  }

  private void run(String program, String... arguments) throws IOException {
    List<String> line =
        new ArrayList<>(isRoot() ? List.of("runuser", "-u", "postgres", "--") : List.of());
    line.add(programs.resolve(program).toString());
    line.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(line)
            .directory(data.getParent().toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=test";
  }

  @Override
  public void close() throws IOException {
    run("pg_ctl", "-D", data.toString(), "-m", "immediate", "-w", "stop");
  }
}

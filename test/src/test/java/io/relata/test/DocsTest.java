package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Maps;
import com.google.common.collect.ObjectArrays;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import io.relata.support.shared.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Follows the docs' links, and runs their Java. The blocks of one page form one program. */
class DocsTest {
  private static final String RELEASE = "5d721a3";
  private static final Pattern BLOCK = Pattern.compile("```java\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)");
  private static final String IMPORTS =
      Stream.of(
              "io.relata.model",
              "io.relata.data",
              "io.relata.wrappers",
              "io.relata.gnn",
              "io.relata.policy",
              "io.relata.rl",
              "io.relata.rl.learning",
              "io.relata.support",
              "io.relata.planning",
              "io.relata.analysis",
              "io.relata.experiment",
              "java.sql",
              "io.relata.rddl",
              "io.relata.pddl",
              "io.relata.classical",
              "java.time",
              "io.relata.examples",
              "java.nio.file",
              "java.util")
          .map(name -> "import " + name + ".*;")
          .collect(Collectors.joining());

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      return Stream.concat(Stream.of(Path.of("../README.md")), docs)
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  @TestFactory
  Stream<DynamicTest> everyPageRuns(@TempDir Path folder) throws IOException {
    List<Path> pages = pages().stream().filter(page -> !code(page).isEmpty()).toList();
    assertThat(pages).isNotEmpty();
    return pages.stream()
        .map(
            page ->
                DynamicTest.dynamicTest(
                    page.toString(),
                    () -> run(code(page), Files.createTempDirectory(folder, "page"))));
  }

  /** Those that are still the same have run above. */
  @TestFactory
  Stream<DynamicTest> everyReleasedPageStillRuns(@TempDir Path folder) throws Exception {
    Set<String> today = pages().stream().map(DocsTest::code).collect(Collectors.toSet());
    Map<String, String> pages =
        Maps.transformValues(released("README.md", "docs/*.md"), DocsTest::code);
    assertThat(pages).containsKey("docs/tutorial-learner.md");
    return pages.entrySet().stream()
        .filter(page -> !today.contains(page.getValue()))
        .map(
            page ->
                DynamicTest.dynamicTest(
                    page.getKey(),
                    () -> run(page.getValue(), Files.createTempDirectory(folder, "page"))));
  }

  @Test
  void theReleasedExamplesStillCompile(@TempDir Path folder) throws Exception {
    List<Path> sources = new ArrayList<>();
    for (Map.Entry<String, String> file : released("examples/*/main/java/*.java").entrySet()) {
      Path source = folder.resolve(file.getKey());
      Files.createDirectories(source.getParent());
      sources.add(Files.writeString(source, file.getValue()));
    }

    assertThat(sources).hasSizeGreaterThan(10);
    compile(sources);
  }

  /** The text of the release's files, by path. */
  private static Map<String, String> released(String... patterns) throws Exception {
    assumeTrue(Files.exists(Path.of("../.git")), "the release's files come from the history");
    Process git =
        new ProcessBuilder(
                ObjectArrays.concat(
                    new String[] {"git", "-C", "..", "archive", "--format=zip", RELEASE},
                    patterns,
                    String.class))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Map<String, String> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(git.getInputStream())) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.isDirectory()) {
          files.put(entry.getName(), new String(zip.readAllBytes(), StandardCharsets.UTF_8));
        }
      }
    }
    return files;
  }

  @Test
  void everyPublicTypeIsInTheIndex() {
    String index = TextFiles.read(Path.of("../docs/java.md"));

    assertThat(ArchitectureTest.RELATA)
        .filteredOn(
            type -> type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
        .filteredOn(
            type -> !type.getPackageName().matches(".*\\.(internal|shared|examples|test)\\b.*"))
        .extracting(JavaClass::getSimpleName)
        .hasSizeGreaterThan(100)
        .filteredOn(name -> !index.contains("`" + name + "`"))
        .isEmpty();
  }

  @Test
  void everyLinkLeadsSomewhereAndEveryPageIsLinked() throws IOException {
    Set<Path> linked = new HashSet<>(Set.of(Path.of("../README.md")));
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(TextFiles.read(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (link.group(2) != null) {
          assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
        }
        linked.add(target.normalize());
      }
    }
    assertThat(linked).containsAll(pages());
  }

  private static Stream<String> anchors(Path page) {
    return TextFiles.read(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .map(anchor -> anchor.toLowerCase(Locale.ROOT));
  }

  private static String code(Path page) {
    return code(TextFiles.read(page));
  }

  private static String code(String page) {
    return BLOCK
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining("\n"));
  }

  private static void compile(List<Path> sources) {
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String[] arguments =
        Stream.concat(
                Stream.of("-proc:none", "-cp", System.getProperty("java.class.path")),
                sources.stream().map(Path::toString))
            .toArray(String[]::new);
    int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments);
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
  }

  private static void run(String code, Path folder) throws Exception {
    // The docs name files from the top of the checkout, and must not write there.
    String placed =
        code.replace("Path.of(\"examples/", "Path.of(\"../examples/")
            .replaceAll("Path\\.of\\((\"[^\"/]*\")\\)", "scratch.resolve($1)");
    Path source =
        Files.writeString(
            folder.resolve("Page.java"),
            IMPORTS
                + "public class Page { public static void run(Path scratch) throws Exception {\n"
                + placed
                + "}}");
    compile(List.of(source));
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, DocsTest.class.getClassLoader())) {
      loader.loadClass("Page").getMethod("run", Path.class).invoke(null, folder);
    }
  }
}

package io.relata.rddl;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.relata.compiler.shared.text.Source;
import io.relata.rddl.internal.syntax.ParsedFile;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The text of an instance and its domain, which can be sent to a machine that lacks the files.
 * Immutable.
 */
public final class RddlText implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Part domain;
  private final ImmutableList<Part> given;
  private final ImmutableList<Part> found;

  private record Part(String name, String text) implements Serializable {
    Part(ParsedFile file) {
      this(file.source().name(), file.source().text());
    }

    ParsedFile parse() {
      return ParsedFile.parse(new Source(name, text, RddlException::new));
    }
  }

  /** The {@code found} files were not named, but hold the non-fluents. */
  RddlText(ParsedFile domain, List<ParsedFile> given, List<ParsedFile> found) {
    this.domain = new Part(domain);
    this.given = ImmutableList.copyOf(Lists.transform(given, Part::new));
    this.found = ImmutableList.copyOf(Lists.transform(found, Part::new));
  }

  /** Parses and checks it anew. */
  public RddlInstance load() {
    return RddlDomain.parse(domain.name(), domain.text())
        .instance(
            given.stream().map(Part::parse).toList(),
            name -> found.stream().map(Part::parse).toList());
  }

  /** A hash of the texts, without their files' names. */
  public String fingerprint() {
    Hasher hasher = Hashing.sha256().newHasher();
    Iterables.concat(List.of(domain), given, found)
        .forEach(part -> hasher.putString(part.text(), StandardCharsets.UTF_8));
    return hasher.hash().toString().substring(0, 16);
  }
}

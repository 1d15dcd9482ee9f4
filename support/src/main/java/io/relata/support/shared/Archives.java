package io.relata.support.shared;

import io.relata.model.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Zips whose entries come in a fixed order. A name is only ever compared, never used as a path. */
public final class Archives {
  private Archives() {}

  /** Equal entries make equal files. */
  public static void write(Path file, boolean compressed, Map<String, byte[]> entries)
      throws IOException {
    AtomicFiles.write(file, zip(compressed, entries));
  }

  public static byte[] zip(boolean compressed, Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      if (!compressed) {
        zip.setLevel(Deflater.NO_COMPRESSION);
      }
      for (Map.Entry<String, byte[]> content : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(content.getKey());
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(content.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** The next entry, which must have this name and at most this size. */
  public static byte[] next(ZipInputStream zip, String name, int limit, String kindOfFile)
      throws IOException {
    ZipEntry entry = zip.getNextEntry();
    if (entry == null || !entry.getName().equals(name)) {
      throw new BadInputException("not " + kindOfFile + ": it has no " + name);
    }
    return content(zip, name, limit);
  }

  private static byte[] content(ZipInputStream zip, String name, int limit) throws IOException {
    // Reading to the entry's end also checks its CRC.
    byte[] content = zip.readNBytes(limit + 1);
    if (content.length > limit) {
      throw new BadInputException(name + " is larger than " + limit + " bytes");
    }
    return content;
  }

  /** A file's entries, up to the first that has none of the names. Each may have so many bytes. */
  public static Map<String, byte[]> read(Path file, Set<String> names, int limit) {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
      for (ZipEntry entry = zip.getNextEntry();
          entry != null && names.contains(entry.getName()) && !entries.containsKey(entry.getName());
          entry = zip.getNextEntry()) {
        entries.put(entry.getName(), content(zip, file + ": " + entry.getName(), limit));
      }
    } catch (ZipException | EOFException e) {
      throw new BadInputException(file + ": the file is damaged: " + e.getMessage(), e);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    return entries;
  }
}

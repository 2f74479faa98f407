package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files in a user's jars and class directories. A jar equals its unpacked form. */
final class ClassPathFiles implements AutoCloseable {
  private static final String CLASS = ".class";
  private static final Pattern SOURCE = Pattern.compile(".*\\.(java|kt|scala|groovy)");
  // What may be a class's name: in a descriptor such as (Lmine/A;)V, or alone in either spelling.
  private static final Pattern NAME =
      Pattern.compile("L([^;<>()\\s]+)[;<]|^([^;<>()\\s]+)$", Pattern.MULTILINE);

  private record Entry(Path place, String name, Path file) {
    String line() {
      return name + " " + Digests.ofFile(file);
    }
  }

  private final List<FileSystem> jars = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();

  ClassPathFiles(List<Path> places) {
    Optional<Path> own = Digests.placeOf(Digests.class);
    for (Path place :
        places.stream()
            .map(each -> each.toAbsolutePath().normalize())
            .distinct()
            .filter(Files::exists)
            .filter(each -> !own.equals(Optional.of(each)))
            .toList()) {
      try {
        if (Files.isDirectory(place)) {
          // The working directory may hold the user's other work.
          add(
              place,
              place,
              Path.of("").toAbsolutePath().startsWith(place)
                  ? ".*\\.(class|jar|properties)"
                  : ".*");
        } else {
          jars.add(FileSystems.newFileSystem(place));
          add(place, jars.get(jars.size() - 1).getPath("/"), "(?!META-INF/(MANIFEST.MF|maven/)).*");
        }
      } catch (IOException | UncheckedIOException | ProviderNotFoundException e) {
        close();
        throw Digests.unreadable(place, e);
      }
    }
  }

  String digestOfAll() {
    return digest(entries.stream());
  }

  /**
   * Of a class, of the classes that it names directly or through others, and of the files beside
   * those that are neither classes nor sources. A class whose name is put together at run time is
   * not seen.
   */
  String digestFrom(String className) {
    Map<String, List<Entry>> byName = entries.stream().collect(Collectors.groupingBy(Entry::name));
    Set<Entry> used = new HashSet<>();
    Set<Path> places = new HashSet<>();
    Deque<String> named = new ArrayDeque<>(List.of(className));
    while (!named.isEmpty()) {
      for (Entry entry : byName.getOrDefault(named.remove().replace('.', '/') + CLASS, List.of())) {
        Stream<Entry> beside =
            places.add(entry.place)
                ? entries.stream()
                    .filter(each -> each.place.equals(entry.place) && isResource(each))
                : Stream.empty();
        Stream.concat(Stream.of(entry), beside)
            .filter(used::add)
            .forEach(each -> named.addAll(namesIn(each)));
      }
    }
    // The jars of a directory on CLASSPATH, as with lib/*, are not looked into.
    return digest(
        Stream.concat(used.stream(), entries.stream().filter(each -> each.name.endsWith(".jar"))));
  }

  @Override
  public void close() {
    for (FileSystem jar : jars) {
      try {
        jar.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void add(Path place, Path root, String names) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        boolean ofARun = Files.exists(file.resolveSibling("run.lock"));
        if (!ofARun && name.matches(names) && !("/" + name).contains("/.")) {
          entries.add(new Entry(place, name, file));
        }
      }
    }
  }

  private static String digest(Stream<Entry> files) {
    return Digests.of(files.map(Entry::line).distinct().sorted().collect(Collectors.joining("\n")));
  }

  private static boolean isResource(Entry entry) {
    return !entry.name.endsWith(CLASS) && !SOURCE.matcher(entry.name).matches();
  }

  private static List<String> namesIn(Entry entry) {
    try {
      List<String> texts =
          entry.name.endsWith(CLASS)
              ? constants(Files.readAllBytes(entry.file))
              : entry.name.startsWith("META-INF/services/")
                  ? List.of(new String(Files.readAllBytes(entry.file), UTF_8))
                  : List.of();
      return texts.stream()
          .flatMap(text -> NAME.matcher(text).results())
          .map(found -> requireNonNullElse(found.group(1), found.group()))
          .toList();
    } catch (IOException e) {
      throw Digests.unreadable(entry.place, e);
    }
  }

  /** The texts of a class's constant pool (The Java Virtual Machine Specification, 4.4). */
  private static List<String> constants(byte[] classFile) throws IOException {
    var in = new DataInputStream(new ByteArrayInputStream(classFile));
    in.skipNBytes(8);
    List<String> texts = new ArrayList<>();
    for (int slot = 1, slots = in.readUnsignedShort(); slot < slots; slot++) {
      switch (in.readUnsignedByte()) {
        case 1 -> texts.add(in.readUTF());
        case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 5, 6 -> {
          in.skipNBytes(8);
          slot++;
        }
        default -> in.skipNBytes(4);
      }
    }
    return texts;
  }
}

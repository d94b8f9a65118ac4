package dev.ctouchfleet.testing;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** What a test needs of its machine. Without it the test is skipped, or fails under CI=true. */
public final class Needs {
  private Needs() {}

  /** The path of the first of these programs that is installed. */
  public static Path program(String... names) {
    String path = requireNonNullElse(System.getenv("PATH"), "");
    List<String> directories =
        Stream.concat(Stream.of(path.split(File.pathSeparator)), Stream.of("/usr/sbin", "/sbin"))
            .toList();
    Optional<Path> found =
        Stream.of(names)
            .flatMap(name -> directories.stream().map(directory -> Path.of(directory, name)))
            .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
            .findFirst();
    that(found.isPresent(), "the program " + String.join(" or ", names));
    return found.orElseThrow();
  }

  /** For anything else: {@code Needs.that(isLinux, "Linux")}. */
  public static void that(boolean present, String what) {
    check(present, what, "true".equals(System.getenv("CI")));
  }

  static void check(boolean present, String what, boolean inCi) {
    if (inCi) {
      Assertions.assertTrue(present, "needs " + what + ", which CI must provide");
    }
    Assumptions.assumeTrue(present, "needs " + what);
  }
}

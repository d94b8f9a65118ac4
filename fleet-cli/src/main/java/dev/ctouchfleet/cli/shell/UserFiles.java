package dev.ctouchfleet.cli.shell;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;

/** Files that the user names, with failures in plain words. */
public final class UserFiles {
  private static final int LARGEST_MIB = 64;

  private UserFiles() {}

  /** Reads a file, or standard input for {@code -}. */
  public static byte[] read(Path file, Terminal terminal) {
    try (InputStream in =
        file.toString().equals("-") ? terminal.in().stream() : Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes((LARGEST_MIB << 20) + 1);
      if (bytes.length > LARGEST_MIB << 20) {
        throw CommandFailure.wrongInput(file + " is larger than " + LARGEST_MIB + " MiB");
      }
      return bytes;
    } catch (IOException e) {
      throw cannot("read", file, e);
    }
  }

  /** Writes a file for its owner's eyes only. An older one stays until the new one is whole. */
  public static void writePrivately(Path file, Consumer<OutputStream> content) {
    try {
      boolean exists = Files.exists(file);
      if (exists && !Files.isRegularFile(file)) {
        throw CommandFailure.wrongInput("cannot write " + file + ": it is not an ordinary file");
      }
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      // A temporary file is born with rw------- where the file system has such permissions.
      Path draft = Files.createTempFile(requireNonNull(target.getParent()), ".ctouch-", ".part");
      draft.toFile().deleteOnExit();
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        content.accept(Channels.newOutputStream(channel));
        channel.force(true);
      } catch (IOException | RuntimeException e) {
        Files.delete(draft);
        throw e;
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw cannot("write", file, e);
    } catch (UncheckedIOException e) {
      throw cannot("write", file, requireNonNull(e.getCause()));
    }
  }

  public static CommandFailure cannot(String verb, Path file, IOException error) {
    String cause;
    if (error instanceof NoSuchFileException) {
      cause = "no such file or folder";
    } else if (error instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (error instanceof FileSystemException system && system.getReason() != null) {
      cause = system.getReason();
    } else {
      cause = error.getMessage();
    }
    return CommandFailure.wrongInput("cannot %s %s: %s".formatted(verb, file, cause));
  }
}

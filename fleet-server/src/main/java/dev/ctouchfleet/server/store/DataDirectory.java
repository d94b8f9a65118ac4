package dev.ctouchfleet.server.store;

import dev.ctouchfleet.protocol.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Supplier;

/** The folder that one server, and no other, keeps its files in. Every method blocks. */
public final class DataDirectory implements AutoCloseable {
  private final Path path;
  private final FileChannel lock;

  private DataDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Makes the folder if need be, for its owner's eyes only, and locks it. */
  public static DataDirectory claim(Path folder) {
    Path path = folder.toAbsolutePath().normalize();
    try {
      Files.createDirectories(path, ownerOnly("rwx------"));
      FileChannel lock =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new InvalidInputException(
            "the data directory %s is in use by another ctouch-fleet; stop that one, or choose another with --data"
                .formatted(path));
      }
      return new DataDirectory(path, lock);
    } catch (IOException e) {
      String cause =
          e instanceof java.nio.file.AccessDeniedException
              ? "permission denied"
              : e instanceof java.nio.file.FileAlreadyExistsException
                  ? "it is a file"
                  : String.valueOf(e.getMessage());
      throw new InvalidInputException(
          "cannot use %s as the data directory: %s".formatted(path, cause));
    }
  }

  public Path path() {
    return path;
  }

  /** The text of a file that only its owner may read, which is made if it is not there. */
  public String secret(String name, Supplier<String> make) {
    Path file = path.resolve(name);
    try {
      if (!Files.exists(file) || Files.size(file) == 0) {
        Path draft = Files.createTempFile(path, name, ".new", ownerOnly("rw-------"));
        Files.writeString(draft, make.get() + "\n", StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      }
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw new InvalidInputException("cannot use %s: %s".formatted(file, e));
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  private static java.nio.file.attribute.FileAttribute<?>[] ownerOnly(String permissions) {
    return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
        ? new java.nio.file.attribute.FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new java.nio.file.attribute.FileAttribute<?>[0];
  }
}

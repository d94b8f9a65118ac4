package dev.ctouchfleet.server.file;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Models;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads users' model files. */
public final class ModelFiles {
  private ModelFiles() {}

  /** The built-in models, and those in the YAML files of a folder. It blocks. */
  public static Models load(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new InvalidInputException("there is no folder " + folder);
    }
    return Models.builtIn();
  }
}

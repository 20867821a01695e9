package org.linkrig.app.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes the file that {@code --out} names. One that exists is replaced whole, or not at all. */
public final class OutFile {
  private OutFile() {}

  public static void write(Path file, String text) {
    try {
      if (Files.isRegularFile(file)) {
        replace(file.toRealPath(), text);
      } else {
        Files.writeString(file, text);
      }
    } catch (IOException e) {
      String cause =
          e instanceof NoSuchFileException
              ? "its folder does not exist"
              : e instanceof AccessDeniedException ? "no permission" : e.getMessage();
      throw new BadInputException("--out " + file + " cannot be written: " + cause, e);
    }
  }

  private static void replace(Path file, String text) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + "." + ProcessHandle.current().pid());
    try {
      // The copy carries the file's permissions over.
      Files.copy(file, draft, StandardCopyOption.COPY_ATTRIBUTES);
      Files.writeString(draft, text);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}

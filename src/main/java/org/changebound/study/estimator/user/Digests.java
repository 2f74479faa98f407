package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;

/** SHA-256 digests of code, which do not depend on where it lies or when it was packed. */
public final class Digests {
  private static final int HEX_DIGITS = 16;

  private Digests() {}

  /** Sixteen hexadecimal digits. */
  public static String of(String text) {
    return hex(sha().digest(text.getBytes(UTF_8)));
  }

  static String ofFile(Path file) {
    MessageDigest digest = sha();
    try (var in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    return hex(digest.digest());
  }

  /** The jar or directory that a class came from. */
  static Optional<Path> placeOf(Class<?> type) {
    try {
      var source = type.getProtectionDomain().getCodeSource();
      return source == null
              || source.getLocation() == null
              || !source.getLocation().getProtocol().equals("file")
          ? Optional.empty()
          : Optional.of(Path.of(source.getLocation().toURI()));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  static InputException unreadable(Path file, Exception cause) {
    return new InputException(
        "cannot read the estimator's code in "
            + file
            + ": "
            + ErrorMessages.describe(cause)
            + ". Check that it is a jar, a directory or a script that you may read.");
  }

  private static String hex(byte[] digest) {
    return HexFormat.of().formatHex(digest).substring(0, HEX_DIGITS);
  }

  private static MessageDigest sha() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}

package org.changebound.study.engine.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.base.Setting;

/** One key pair that every node of a cluster holds, and the only one that any of them trusts. */
public record ClusterKeys(Path file, SSLContext context) {
  // The format demands a password. It is the file's permissions that keep the key secret.
  static final String PASSWORD = "changebound";
  private static final String FILE_NAME = "cluster.p12";

  /** Makes a new key in a directory, with the JDK's keytool, and returns its file. */
  public static Path generate(Path directory) {
    Path file = directory.resolve(FILE_NAME);
    if (Files.exists(file)) {
      throw new InputException(file + " exists already. Use it, or name another directory.");
    }
    try {
      Files.createDirectories(directory);
      // A temporary directory is private, so the key is never readable by others, even briefly.
      Path draft = Files.createTempDirectory(directory, "draft").resolve(FILE_NAME);
      try {
        runKeytool(draft);
        if (draft.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-------"));
        }
        return Files.move(draft, file);
      } finally {
        Files.deleteIfExists(draft);
        Files.delete(requireNonNull(draft.getParent()));
      }
    } catch (IOException e) {
      throw new RunException(
          "cannot make keys in " + directory + ": " + ErrorMessages.describe(e) + ".", e);
    }
  }

  private static void runKeytool(Path store) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair", "-keyalg", "EC", "-groupname", "secp256r1", "-validity", "3650"));
    command.addAll(List.of("-alias", "node", "-dname", "CN=changebound", "-startdate", "-1d"));
    command.addAll(
        List.of("-storetype", "PKCS12", "-storepass", PASSWORD, "-keystore", store.toString()));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    if (keytool.onExit().join().exitValue() != 0) {
      throw new IOException("keytool said: " + output.strip());
    }
  }

  /** Its directory, or the file if that has a name of its own. */
  Path location() {
    return file.endsWith(FILE_NAME) ? requireNonNull(file.getParent()) : file;
  }

  static ClusterKeys open(Path directory, Caller caller) {
    Path file =
        (Files.isRegularFile(directory) ? directory : directory.resolve(FILE_NAME))
            .toAbsolutePath();
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(in, PASSWORD.toCharArray());
      var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, PASSWORD.toCharArray());
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLSv1.3");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return new ClusterKeys(file, context);
    } catch (IOException | GeneralSecurityException e) {
      throw caller.fault(
          "%s: cannot read %s: %s. Make it with 'changebound keys DIR', and copy it to each machine.",
          Setting.KEYS, file, ErrorMessages.describe(e));
    }
  }
}

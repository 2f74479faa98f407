package org.changebound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URL;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Real JVMs on loopback. */
class ClusterIT extends WithProcesses {
  private static final String HELD =
      "run examples/small.conf --set sweep.snr-db=[-5,0] --set trials=25000 --set engine.link-timeout=3s --set engine.checkpoint=300ms "
          + HeldEstimator.FLAGS;

  private String address;

  @BeforeEach
  void chooseAddress() throws IOException {
    address = "127.0.0.1:" + Jar.freePort();
  }

  @Test
  void workersMayComeDieFreezeAndOutliveTheCoordinator() throws Exception {
    Files.createFile(jar.hold());
    Jar.Running early = worker(Jar.FILE, "--jar target/test-classes");
    early.says("Looking for", 1);
    Jar.Running coordinator = coordinator(HELD, "--port 0");
    awaitProgress();

    Jar.Running late = worker(Jar.FILE, "--jar target/test-classes");
    late.says("Joined", 1);
    URL metrics = URI.create(coordinator.says("http://\\S+", 1) + "metrics").toURL();
    Jar.await(
        "both nodes' throughput",
        () -> {
          try (InputStream in = metrics.openStream()) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.matches("changebound_node_trials_per_second\\S+ [1-9].*"))
                    .count()
                == 2;
          }
        });

    early.kill();
    late.signal("STOP");
    coordinator.says("Lost \\S+; others will take over its 2 tasks", 2);
    late.signal("CONT");
    late.says("Joined", 2);
    awaitProgress();

    coordinator.kill();
    Jar.Running resumed = coordinator(HELD, "--no-dashboard");
    late.says("Joined", 3);
    Files.delete(jar.hold());
    resumed.finish().succeeded();
    assertThat(late.finish().succeeded().err()).contains("The study is done");
    assertSameAsLocal(HELD);
  }

  @Test
  void withNoLocalWorkersTheSolvesAndTheCertifiedBatchesRunRemotely() throws Exception {
    String study =
        "run examples/small.conf --set model.changes=2 --set model.length=25 --set sweep.snr-db=5 --set estimators=[] --set bounds=[covering,certified] --set engine.block-size=40 --certified-budget 0.05";
    Jar.Running coordinator = coordinator(study, "--no-dashboard");
    worker(Jar.FILE, "--patience 60").finish().succeeded();
    coordinator.finish().succeeded();
    assertSameAsLocal(study);
    assertThat(directory.resolve("results.csv"))
        .content()
        .contains("t2,covering,", "t2,certified,");
  }

  @Test
  void scenariosAndAGeneratorRunRemotelyAndThroughAKillToTheSameBytes() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("scenarios.conf"),
            """
            study {
              scenarios = [
                { length = 30, rates = [2, 6], at = 9, size = 4 }, { length = 30, rates = [2, 6], tau = 29 }
                { generator = bursts, width = 5, unused = { a = [1.5, 5000000000] } }
              ]
              estimators = [likelihood, { name = pelt, penalty = [5, 9.5] }, "%s"]
              trials = 900
            }
            engine.checkpoint = 200ms"""
                .formatted(HeldEstimator.Detector.class.getName()));
    Object[] code = {
      "--jar target/test-classes --generator",
      new Outcome.Word("bursts=python3 examples/generator.py")
    };
    Function<String, Object[]> with =
        flags -> Stream.concat(Stream.of(flags), Stream.of(code)).toArray();
    String run = "run %s --no-dashboard --out %s".formatted(file, directory);
    Files.createFile(jar.hold());
    Jar.Running coordinator = jar.start(with.apply(run + " --workers 0 --listen " + address));
    Jar.Running worker = jar.start(with.apply("worker --workers 2 --join " + address));
    awaitProgress();
    coordinator.kill();
    Files.delete(jar.hold());
    jar.start(with.apply(run + " --workers 0 --listen " + address)).finish().succeeded();
    worker.finish().succeeded();

    Outcome.of(with.apply(run + "-local")).succeeded();
    for (String name : List.of("measures.csv", "results.json")) {
      assertThat(directory.resolve(name))
          .hasSameBinaryContentAs(Path.of(directory + "-local", name));
    }
  }

  @Test
  void unfitWorkersAreTurnedAwayWithTheReason() throws Exception {
    Path otherBuild = Files.copy(Jar.FILE, folder.resolve("other.jar"));
    try (var zip = FileSystems.newFileSystem(otherBuild)) {
      Files.writeString(zip.getPath("org/changebound/patch.txt"), "another build");
    }
    Jar.Running coordinator = coordinator(HELD, "--no-dashboard");
    Jar.Running patched = worker(otherBuild, "--jar target/test-classes");
    worker(Jar.FILE, "--patience 60")
        .finish()
        .failed(2, "turned away", "no estimator 'org.changebound.cli.HeldEstimator'");
    Path moreClasses = Files.createDirectory(folder.resolve("more"));
    // Another version of a class that the estimator names.
    Files.copy(
        Path.of("target/test-classes/org/changebound/cli/Replays.class"),
        Files.createDirectories(moreClasses.resolve("org/changebound/cli"))
            .resolve("HeldEstimator$Detector.class"));
    worker(Jar.FILE, "--jar target/test-classes --jar " + moreClasses)
        .finish()
        .failed(2, "turned away", "the code of the estimator");
    patched.finish().failed(2, "turned away", "this worker runs build");
    coordinator.says("Turned \\S+ away", 3);
    assertThat(Jar.storedTrials(directory)).isZero();
  }

  /** With tau = 200, each table of three-rate integrals is larger than one Akka message. */
  @Test
  void onlyTheRightKeysJoinAndLargeTablesCrossTheLink() throws Exception {
    String study =
        "run examples/small.conf --set model.changes=2 --set model.length=401 --set sweep.snr-db=0 --set trials=300 --set bounds=[single,joint]";
    Outcome.of("keys", folder.resolve("ours")).succeeded();
    Outcome.of("keys", folder.resolve("theirs")).succeeded();
    Jar.Running coordinator = coordinator(study, "--no-dashboard --keys " + folder.resolve("ours"));
    worker(Jar.FILE, "--keys " + folder.resolve("theirs"))
        .finish()
        .failed(2, "turned away", "certificate");
    worker(Jar.FILE, "--patience 0").finish().failed(1, "Does it need --keys");
    assertThat(handshakes(folder.resolve("theirs"))).isFalse();
    assertThat(handshakes(folder.resolve("ours"))).isTrue();
    assertThat(Jar.storedTrials(directory)).isZero();

    worker(Jar.FILE, "--keys " + folder.resolve("ours")).finish().succeeded();
    coordinator.finish().succeeded();
    assertSameAsLocal(study);
  }

  /** Trusts the coordinator but shows the given key, so that it is the coordinator that decides. */
  private boolean handshakes(Path keys) throws Exception {
    char[] password = "changebound".toCharArray();
    var shown = KeyManagerFactory.getInstance("SunX509");
    shown.init(KeyStore.getInstance(keys.resolve("cluster.p12").toFile(), password), password);
    var trusted = TrustManagerFactory.getInstance("SunX509");
    trusted.init(KeyStore.getInstance(folder.resolve("ours/cluster.p12").toFile(), password));
    var context = SSLContext.getInstance("TLSv1.3");
    context.init(shown.getKeyManagers(), trusted.getTrustManagers(), null);
    int port = Integer.parseInt(address.substring(address.indexOf(':') + 1));
    try (Socket socket =
        context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write('A');
      socket.setSoTimeout(2000);
      return socket.getInputStream().read() >= 0;
    } catch (SocketTimeoutException leftOpen) {
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  private Jar.Running coordinator(String study, String flags) throws IOException {
    return jar.start(study, flags, "--workers 0 --listen", address, "--out", directory);
  }

  private Jar.Running worker(Path build, String flags) throws IOException {
    return jar.startWith(Jar.LIGHT, build, "worker --workers 2 --join", address, flags);
  }

  private void awaitProgress() throws Exception {
    long before = Jar.storedTrials(directory);
    Jar.await("more trials", () -> Jar.storedTrials(directory) > before);
  }

  private void assertSameAsLocal(String study) {
    Outcome.of(study, "--no-dashboard --out", folder.resolve("local")).succeeded();
    assertThat(directory.resolve("results.csv"))
        .hasSameBinaryContentAs(folder.resolve("local/results.csv"));
  }
}

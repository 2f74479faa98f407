package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.changebound.study.engine.cluster.OtherRelease;
import org.junit.jupiter.api.Test;

/** The real jar against stand-ins for other releases. bench/releases tries the real ones. */
class OtherReleasesIT extends WithProcesses {
  @Test
  void aWorkerNamesBothBuildsAndTellsTheCoordinator() throws Exception {
    String greeting = "{'@type':'Offer','conditions':{'novel':[1],'build':'0.1.0+1'}}";
    int port = Jar.freePort();
    try (var coordinator = new OtherRelease(port, port, OtherRelease.LATER_KEY)) {
      Jar.Running worker = jar.start("worker --join 127.0.0.1:" + port);
      assertThat(coordinator.greet(greeting.replace('\'', '"')))
          .startsWith("{\"@type\":\"Unfit\",\"reason\":\"the coordinator runs build 0.1.0+1, but");
      worker.finish().failed(2, "turned away", "build 0.1.0+1");
    }
  }

  @Test
  void aWorkerThatIsLetInButFindsNoGatewayBlamesTheBuildAndNotTheKeys() throws Exception {
    int port = Jar.freePort();
    try (var unused = new OtherRelease(port, port, OtherRelease.FIRST_KEY)) {
      jar.start("worker --join 127.0.0.1:" + port).finish().failed(2, "another build");
    }
  }

  /** Earlier workers refuse any field that they do not know, so the build must stand alone. */
  @Test
  void aCoordinatorNamesItsBuildToLaterReleasesAndNeverAdmitsTheFirst() throws Exception {
    int port = Jar.freePort();
    jar.start(
            "run examples/small.conf --no-dashboard --workers 0 --listen 127.0.0.1:" + port,
            "--out",
            directory)
        .says("Workers can join", 1);
    try (var first = new OtherRelease(0, port, OtherRelease.FIRST_KEY).lookingForWork();
        var later = new OtherRelease(0, port, OtherRelease.LATER_KEY).lookingForWork()) {
      first.awaitMembers(3);
      assertThat(later.awaitGreeting())
          .matches("\\{\"@type\":\"Offer\",\"conditions\":\\{\"build\":\"[^\"]+\"}}");
      first.expectSilence();
    }
  }
}

package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.changebound.study.engine.cluster.OtherRelease;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real jar against stand-ins for other releases. bench/releases tries the real ones. */
class OtherReleasesIT extends WithProcesses {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        OtherRelease.FIRST_DOOR
            + "| {'@type':'Offer','terms':{'build':'0.1.0+1','estimators':{'map':0},'linkTimeoutMillis':6000}}",
        OtherRelease.LATER_DOOR + "| {'@type':'Offer','conditions':{'novel':[1],'build':'0.1.0+1'}}"
      })
  void aWorkerNamesBothBuildsAndTellsTheCoordinator(String door, String greeting) throws Exception {
    int port = Jar.freePort();
    try (var coordinator = new OtherRelease(port, port, door)) {
      Jar.Running worker = jar.start("worker --join 127.0.0.1:" + port);
      assertThat(coordinator.greet(greeting.replace('\'', '"')))
          .startsWith("{\"@type\":\"Unfit\",\"reason\":\"the coordinator runs build 0.1.0+1, but");
      worker.finish().failed(2, "turned away", "build 0.1.0+1");
    }
  }

  @Test
  void aWorkerThatIsLetInButFindsNoDoorBlamesTheBuildAndNotTheKeys() throws Exception {
    int port = Jar.freePort();
    try (var unused = new OtherRelease(port, port, "unheard of")) {
      jar.start("worker --join 127.0.0.1:" + port).finish().failed(2, "another build");
    }
  }

  /** Earlier workers refuse any field that they do not know, so the build must stand alone. */
  @Test
  void aCoordinatorGreetsTheWorkersOfEachReleaseAsTheyExpect() throws Exception {
    int port = Jar.freePort();
    jar.start(
            "run examples/small.conf --no-dashboard --workers 0 --listen 127.0.0.1:" + port,
            "--out",
            directory)
        .says("Workers can join", 1);
    String shape = "\\{\"@type\":\"Offer\",\"%s\":\\{\"build\":\"[^\"]+\"}}";
    try (var first = new OtherRelease(0, port, OtherRelease.FIRST_DOOR)) {
      assertThat(first.awaitGreeting()).matches(shape.formatted("terms"));
    }
    try (var later = new OtherRelease(0, port, OtherRelease.LATER_DOOR)) {
      assertThat(later.awaitGreeting()).matches(shape.formatted("conditions"));
    }
  }
}

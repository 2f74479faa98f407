package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.changebound.examples.CusumEstimator;
import org.changebound.study.CountedDetector;
import org.changebound.study.trial.UnderFloorTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** A real run's page, in headless Chromium. */
class BrowserIT extends WithProcesses {
  private static final String NAME = "</script><img/src=x/onerror=alert(1)>";
  private static final String STUDY =
      "run examples/small.conf --set trials=30000 --set name=" + NAME + " " + HeldEstimator.FLAGS;
  private static final String OVERFLOW_OF_POINTS =
      "byId('points').parentElement.scrollWidth - byId('points').parentElement.clientWidth";

  private ChromeDriver browser;

  @BeforeEach
  void openBrowser() throws IOException {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> driver = onPath("chromedriver");
    if (chromium.isEmpty() || driver.isEmpty()) {
      assertThat(Boolean.getBoolean("browser.required"))
          .as("chromium and chromedriver are required, but not on the PATH")
          .isFalse();
      System.err.println("SKIPPED: the browser test needs chromium and chromedriver on the PATH.");
      assumeTrue(false);
    }
    var options = new ChromeOptions().setBinary(chromium.get());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1200,900");
    options.addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    var logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.ALL);
    options.setCapability("goog:loggingPrefs", logs);
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver.get()).build(), options);
    Files.createFile(jar.hold());
  }

  @AfterEach
  void closeBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @Test
  void aRunIsWatchedToItsEndAndItsReportStandsAlone() throws Exception {
    Jar.Running run = watch("--port 0");
    long first = trials();
    Jar.await("the trials to rise", () -> trials() > first);
    assertThat(text("name")).isEqualTo(NAME);
    assertThat(text("rmse-title")).contains("t1");
    assertThat(text("nodes")).contains("local");
    Jar.await("the ellipses", () -> text("ellipse-note").contains("duality gap"));
    Object before =
        browser.executeScript("return document.querySelector('#rmse-chart canvas').toDataURL()");
    browser.findElement(By.id("parameter")).sendKeys(Keys.ARROW_UP);
    assertThat(text("rmse-title")).contains("lambda2");
    assertThat(text("points")).contains("limit", "Over floor");
    assertThat(
            browser.executeScript(
                "return document.querySelector('#rmse-chart canvas').toDataURL()"))
        .isNotEqualTo(before);

    Files.delete(jar.hold());
    run.finish().succeeded();
    awaitState("Finished");
    browser.findElement(By.id("view")).sendKeys(Keys.ARROW_DOWN);
    assertThat(text("legend")).contains("Best proven floor", "MAP").doesNotContain("Paper");
    assertThat(trials()).isEqualTo(90_000);
    assertThat(consoleErrors()).isEmpty();

    browser.get(folder.resolve("run/report.html").toUri().toString());
    awaitState("Finished");
    assertThat(text("name")).isEqualTo(NAME);
    assertThat(text("definition")).contains("trials = 30000");
    assertThat(text("command")).startsWith("changebound run examples/small.conf");
    assertThat(browser.findElements(By.cssSelector(".model-only canvas"))).hasSize(3);
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
    browser.findElement(By.id("theme")).sendKeys(Keys.ENTER);
    assertThat(browser.findElement(By.tagName("body")).getCssValue("background-color"))
        .isEqualTo("rgba(16, 20, 24, 1)");
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", false));
    assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(360);
    assertThat(consoleErrors()).isEmpty();
  }

  @Test
  void aStudyOfScenariosIsWatchedAndItsLabelsStayText() throws Exception {
    Path study =
        Files.writeString(
            folder.resolve("labels.conf"),
            """
            study {
              scenarios = [{ name = "%1$s", length = 30, rates = [2, 6], tau = 29 }, { name = none, length = 30, rates = 2 }]
              estimators = [pelt, { name = "%2$s", label = "%1$s", why = ["<img src=x>", constructor] }]
              trials = 3000
            }"""
                .formatted(NAME, HeldEstimator.Detector.class.getName()));
    Jar.Running run =
        jar.start("run", study, "--jar target/test-classes --port 0 --out", directory);
    browser.get(run.says("http://\\S+/", 1));
    // The scenarios, and the fast and the slow methods of each, report in any order.
    Jar.await("a measure", () -> text("measures-card").contains("best †"));
    Jar.await(
        "the slow method", () -> text("measure-table-0").contains(NAME + " (why=\"<img src=x>\")"));
    assertThat(text("state")).isEqualTo("Running");
    assertThat(text("measure-table-0")).contains("hausdorff");
    assertThat(browser.findElement(By.id("rmse-chart")).isDisplayed()).isFalse();
    assertThat(text("measure-legend")).doesNotContain("best");
    browser.findElement(By.xpath("//select[@id='quantity']/option[.='rmse t1']")).click();
    Jar.await(
        "both in the scenario with a change",
        () -> Stream.of("best †", NAME).allMatch(text("measure-legend")::contains));

    Files.delete(jar.hold());
    String printed = run.finish().succeeded().out();
    awaitState("Finished");
    browser.get(folder.resolve("run/report.html").toUri().toString());
    awaitState("Finished");
    assertThat(browser.findElements(By.className("leads")))
        .isNotEmpty()
        .allMatch(cell -> printed.contains(cell.getText()));
    assertThat(text("points")).contains(NAME, "3,000");
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(consoleErrors()).isEmpty();
  }

  @Test
  void thePageTellsAKillFromAnInterruptAndFollowsAResume() throws Exception {
    watch("--port 0").kill();
    awaitState("Out of reach");
    // With no port named, the resumed run takes the one that it had.
    Jar.Running resumed = jar.start(STUDY, "--out", directory);
    awaitState("Running");
    resumed.signal("TERM");
    awaitState("Interrupted");
    assertThat(text("events"))
        .containsSubsequence("Interrupted.", "Resumed after a kill", "Started");
    assertThat(consoleErrors()).allMatch(error -> error.contains("api/events"));
  }

  @Test
  void aReportSaysThatItsFloorIsStatistical() throws Exception {
    Outcome.of(
            "run examples/three-changes.conf --set model.length=16 --set sweep.snr-db=[-5,0] --set trials=100 --certified-budget 0.02 --no-dashboard --out",
            directory)
        .succeeded();
    browser.get(folder.resolve("run/report.html").toUri().toString());
    awaitState("Finished");
    assertThat(text("legend"))
        .contains("Best floor (statistical)", "certified")
        .doesNotContain("proven");
    assertThat(text("rmse-note")).contains("floor is statistical", "certified reached its budget");
    assertThat(text("rmse-note"))
        .containsPattern("least RMSE is estimated at up to 1\\.0\\d+ times the floor");
    assertThat(text("points-note")).contains("same solver as posterior-mean");
    assertThat(text("points")).contains("certified");
    assertThat(text("ellipse-note")).containsPattern("Found in \\d+ rounds");
    assertThat(consoleErrors()).isEmpty();
  }

  @Test
  void aReportMarksAnIntervalUnderItsFloor() throws Exception {
    Path study = Files.writeString(folder.resolve("rare.conf"), UnderFloorTest.MISSES_RARE_COUNTS);
    Outcome.of("run", study, "--no-dashboard --out", directory).succeeded();
    browser.get(folder.resolve("run/report.html").toUri().toString());
    awaitState("Finished");
    assertThat(text("rmse-note")).contains("Hollow marks under the floor");
    assertThat(text("points")).doesNotContain("!!");
    browser.findElement(By.xpath("//select[@id='parameter']/option[.='lambda2']")).click();
    assertThat(text("points")).contains("(too low) !!");
    assertThat(consoleErrors()).isEmpty();
  }

  @Test
  void aReportShowsFailedTrialsAndPairs() throws Exception {
    Path study =
        Files.writeString(
            folder.resolve("failing.conf"),
            "study { model { length = 20, alpha = [3, 9], beta = 1 }, bounds = [ziv-zakai], trials = 300, on-failure = count, compare-to = map, estimators = [map, %s] }"
                .formatted(CountedDetector.entry("<img src=x>", 9, 5)));
    Outcome.of("run", study, "--no-dashboard --out", directory).succeeded();
    browser.get(directory.resolve("report.html").toUri().toString());
    awaitState("Finished");
    assertThat(text("warnings"))
        .contains("<img src=x> failed on", "singular at", "changebound simulate");
    assertThat(text("points")).contains("‡ –");
    assertThat(text("measures-card"))
        .contains("less map on the same trials", "rmse-ratio", "worse");
    assertThat(consoleErrors()).isEmpty();
  }

  /** Two axes, four estimators with long names, and the long cells of errors that were not seen. */
  @Test
  void aWideTableOfPointsFitsWhileLiveAndInTheReport() throws Exception {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 1300, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    Jar.Running run =
        watch(
            "--port 0 --set sweep.snr-db=[0,25] --set sweep.length=[20,30] --set bounds=[covering,known-rates] --set estimators=[map,posterior-mean,%s,%s]"
                .formatted(HeldEstimator.class.getName(), CusumEstimator.class.getName()));
    // The table widens as its cells arrive, and a row never loses these.
    var fullRow = Pattern.compile("none seen.*none seen.*e\\+\\d.*e\\+\\d");
    Jar.await("a row of long cells", () -> fullRow.matcher(text("points")).find());
    assertThat(overflowOfPoints()).isZero();
    // It is widest when the trials outrun the bounds. One script, or the next event would undo it.
    assertThat(
            browser.executeScript(
                "run.points.forEach((point) => (point.provisional = true)); render(); return [byId('points').textContent.includes('≤'), %s]"
                    .formatted(OVERFLOW_OF_POINTS)))
        .isEqualTo(List.of(true, 0L));
    run.signal("TERM");
    run.finish();
    browser.get(folder.resolve("run/report.html").toUri().toString());
    awaitState("Interrupted");
    assertThat(overflowOfPoints()).isZero();
  }

  private long overflowOfPoints() {
    return (Long) browser.executeScript("return " + OVERFLOW_OF_POINTS);
  }

  /** With 20 changes, B* takes far longer than this test looks on. */
  @Test
  void thePageFollowsTheRoundsAndTheGapOfTheSupremumActor() throws Exception {
    Jar.Running run =
        jar.start(
            "run examples/small.conf --set model.changes=20 --set model.length=201 --set sweep.snr-db=-20",
            "--set estimators=[] --set bounds=[covering] --port 0 --out",
            directory);
    browser.get(run.says("http://\\S+/", 1));
    Jar.await(
        "a later round",
        () -> text("rounds").matches("(?s).*snr-db −20 ([2-9]|1\\d) \\d\\S* for the h tried"));
    Jar.await(
        "the supremum actor",
        () ->
            text("actors").matches("(?s).*supremum 0 (solving|gathering the scan of) round \\d.*"));
    assertThat(text("tasks")).contains("local 0 covering");
    assertThat(text("percent")).isNotIn("0%", "100%");
    assertThat(text("left")).containsPattern("\\d (s|min)");
    assertThat(consoleErrors()).isEmpty();
  }

  @Test
  void thePageAndStatusTellWhoWorksOnWhatAndWhatAKilledWorkerCost() throws Exception {
    String address = "127.0.0.1:" + Jar.freePort();
    Jar.Running run =
        jar.start(
            STUDY,
            "--set bounds=[known-rates] --set engine.link-timeout=2s --set engine.checkpoint=200ms --workers 0 --port 0 --listen",
            address,
            "--out",
            directory);
    browser.get(run.says("http://\\S+/", 1));
    awaitState("No workers");
    assertThat(text("join")).isEqualTo("changebound worker --join " + address);
    assertThat(text("queue")).contains("the bounds of 3 points, the trials of 3 points");
    assertThat(text("left")).isEqualTo("–");

    String[] join = {"worker --workers 2 --jar target/test-classes --join", address};
    Jar.Running worker = jar.start((Object[]) join);
    awaitState("Running");
    Jar.await(
        "the slow estimator's task",
        () -> text("tasks").matches("(?s).*127.0.0.1 \\d \\S+HeldEstimator trials? \\d.*"));
    Jar.await(
        "it to lead the costs",
        () -> text("costs").matches("(?s)[^%]*HeldEstimator estimator [^%]* [5-9]\\d%.*"));
    Jar.await("the bound's cost", () -> text("costs").contains("known-rates bound"));
    assertThat(text("actors"))
        .containsPattern("trial aggregator \\(slow methods\\) \\d merged \\d+ trials?");
    assertThat(browser.findElement(By.cssSelector("#throughput-chart canvas")).isDisplayed())
        .isTrue();
    assertThat(Outcome.of("status", directory).succeeded().out())
        .contains("2 of 2 busy, on 1 machine", "HeldEstimator: trial", " left");

    worker.kill();
    awaitState("No workers");
    assertThat(text("events"))
        .containsSubsequence(
            "retry",
            "its machine was lost",
            "Lost 127.0.0.1, with 2 tasks.",
            "127.0.0.1 joined with 2 workers.");
    Jar.await(
        "status",
        () ->
            Outcome.of("status", directory)
                .out()
                .contains("none; to lend a machine's cores: " + text("join")));

    Files.delete(jar.hold());
    jar.start((Object[]) join);
    awaitState("Finished");
    assertThat(text("percent")).isEqualTo("100%");
    assertThat(directory.resolve("report.html")).exists();
    browser.get(directory.resolve("report.html").toUri().toString());
    double hours =
        Outcome.of("status --json", directory).json().at("/cost/coreSeconds").asDouble() / 3600;
    assertThat(Double.parseDouble(text("core-hours").split(" ", -1)[0]))
        .isCloseTo(hours, withinPercentage(6));
    assertThat(text("events")).contains("Lost 127.0.0.1", "Finished.");
    assertThat(text("tasks")).isEmpty();
    assertThat(consoleErrors()).isEmpty();
  }

  /** The certified floor's budget is far longer than this test looks on. */
  @Test
  void aFloorThatCanStillRiseIsMarkedAndNotesAreOnlyThoseThatApply() throws Exception {
    Jar.Running run =
        jar.start(
            "run examples/three-changes.conf --set sweep.snr-db=[20] --set trials=100 --set bounds=[covering,ziv-zakai,certified] --certified-budget 1000 --port 0 --out",
            directory);
    browser.get(run.says("http://\\S+/", 1));
    Jar.await(
        "a floor and B*",
        () ->
            text("rmse-note").contains("floor is provisional")
                && text("rmse-note").contains("determinant"));
    Jar.await("the trials", () -> text("points").contains("bounds to come"));
    assertThat(text("points")).contains("≥", "≤");
    assertThat(text("percent")).isEqualTo("0%");
    assertThat(text("rmse-note")).doesNotContain("statistical", "targeted");
    browser.findElement(By.xpath("//div[@id='legend']/button[contains(., 'B*')]")).click();
    assertThat(text("rmse-note")).doesNotContain("determinant");
    assertThat(consoleErrors()).isEmpty();
  }

  private Jar.Running watch(String flags) throws Exception {
    Jar.Running run = jar.start(STUDY, flags, "--out", directory);
    browser.get(run.says("http://\\S+/", 1));
    awaitState("Running");
    return run;
  }

  private void awaitState(String state) throws Exception {
    Jar.await(state, () -> text("state").equals(state));
  }

  private String text(String id) {
    return browser.findElement(By.id(id)).getText();
  }

  private long trials() {
    return Long.parseLong(text("trials").replace(",", ""));
  }

  private List<String> consoleErrors() {
    return browser.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .flatMap(directory -> Stream.of(names).map(name -> new File(directory, name)))
        .filter(File::canExecute)
        .findFirst();
  }
}

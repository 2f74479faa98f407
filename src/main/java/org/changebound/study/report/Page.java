package org.changebound.study.report;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.changebound.base.Resources;
import org.changebound.study.result.Snapshot;

/** The page in dashboards/live, joined into one file that needs no network. */
public final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> SCRIPTS =
      List.of("format", "charts", "ellipses", "tables", "measures", "operations", "notes", "app");

  private Page() {}

  /** The page that listens to /api/events. */
  public static String live() {
    return assemble("null");
  }

  /** The same page with one run's messages inside it. */
  static String report(Snapshot run, String command, String directory) {
    var data = new PageData(run.study());
    var events = new StringJoiner(",\n", "[", "]");
    events.add("[\"study\"," + data.study(command) + "]");
    for (int point = 0; point < run.points().size(); point++) {
      events.add("[\"point\"," + data.point(run, point) + "]");
      PageData.shifts(run, point).ifPresent(json -> events.add("[\"shifts\"," + json + "]"));
    }
    events.add("[\"progress\"," + PageData.progress(run, directory) + "]");
    // No text of a user's may close the script element.
    return assemble(events.toString().replace("<", "\\u003c"));
  }

  private static String assemble(String recordedEvents) {
    String scripts =
        SCRIPTS.stream()
            .map(name -> Resources.text("dashboards/live/" + name + ".js"))
            .collect(Collectors.joining("\n"));
    return Resources.text("dashboards/live/index.html")
        .replace(
            "/* styles */",
            Resources.text(UPLOT + "uPlot.min.css") + Resources.text("dashboards/live/style.css"))
        .replace("/* uPlot */", Resources.text(UPLOT + "uPlot.iife.min.js"))
        .replace("/* scripts */", scripts)
        .replace("/* recorded events */", recordedEvents);
  }
}

package org.changebound.bench;

import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.study.engine.cluster.CoordinatorCost;

/** Runs the named sections of docs/performance.md, or all of them. */
public final class Benchmarks {
  private interface Section {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Section> sections = new LinkedHashMap<>();
    sections.put("precision", TimeToPrecision::run);
    sections.put("peers", MonteCarlo::againstPeers);
    sections.put("three", MonteCarlo::threeChangesAgainstC);
    sections.put("averaging", MonteCarlo::averaging);
    sections.put("scaling", MonteCarlo::scaling);
    sections.put("cliffs", MonteCarlo::cliffs);
    sections.put("map", SpeedMap::run);
    sections.put("pelt-study", MonteCarlo::peltAgainstPeers);
    sections.put("pelt", PeltScaling::run);
    sections.put("python", Benchmarks::python);
    sections.put("commands", Commands::run);
    sections.put("covering", CoveringTimes::run);
    sections.put("overheads", Overheads::run);
    sections.put("coordinator", CoordinatorCost::run);
    sections.put(
        "floors",
        () -> {
          FloorGap.run();
          HighSnrGap.run();
        });
    sections.put("coverage", Coverage::run);
    sections.put("random-coverage", () -> RandomModelCoverage.run(2026));
    sections.put("measures", () -> MeasureCoverage.run(2026));
    sections.put(
        "kernels", () -> org.openjdk.jmh.Main.main(new String[] {Kernels.class.getName()}));
    List<String> chosen =
        arguments.length == 0 ? List.copyOf(sections.keySet()) : List.of(arguments);
    if (!sections.keySet().containsAll(chosen)) {
      throw new IllegalArgumentException("the sections are " + sections.keySet());
    }
    Timing.say("JDK %s, %d cores", Runtime.version(), Runtime.getRuntime().availableProcessors());
    for (String name : chosen) {
      Timing.say("%n== %s", name);
      sections.get(name).run();
    }
  }

  private static void python() throws Exception {
    var command = new ProcessBuilder("python3", "bench/python_speed.py").inheritIO();
    command
        .environment()
        .merge("PYTHONPATH", "python", (own, ours) -> ours + File.pathSeparator + own);
    if (command.start().waitFor() != 0) {
      throw new IllegalStateException(
          "bench/python_speed.py failed; it needs NumPy and cloudpickle");
    }
  }
}

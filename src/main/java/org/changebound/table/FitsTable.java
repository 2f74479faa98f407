package org.changebound.table;

import static org.changebound.base.Setting.SHEET;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.FitsException;
import nom.tam.fits.TableHDU;
import org.changebound.base.InputException;
import org.changebound.base.Text;

/**
 * Reads a FITS event list or light curve, by the timing conventions of OGIP/93-003. A RATE is
 * already divided by its bin's exposure, which is the bin's width times FRACEXP; COUNTS are not.
 */
final class FitsTable {
  private static final String COUNTS = "counts?\\d?";
  private static final String RATES = "(count_?)?rate\\d?";
  // The library logs each flaw of a header to stderr. Held here, or the setting would be collected.
  private static final java.util.logging.Logger LIBRARY_LOG =
      java.util.logging.Logger.getLogger("nom.tam");

  private final String name;
  private final ReadOptions options;
  private final List<FitsExtension> all;
  private final FitsExtension data;
  private final int time;
  private final double secondsPerUnit;
  private final List<String> warnings = new ArrayList<>();

  private FitsTable(String name, ReadOptions options, List<FitsExtension> all) {
    this.name = name;
    this.options = options;
    this.all = all;
    List<FitsExtension> timed =
        all.stream()
            .filter(
                table ->
                    table.find("time").isPresent()
                        && (options.value(SHEET).orElse(null) == null
                            || table.name().equalsIgnoreCase(options.value(SHEET).orElse(null))))
            .toList();
    List<FitsExtension> usual =
        timed.stream()
            .filter(table -> isEvents(table) || table.find(COUNTS + "|" + RATES).isPresent())
            .toList();
    List<FitsExtension> candidates = usual.isEmpty() ? timed : usual;
    if (candidates.isEmpty()
        || candidates.stream().map(FitsExtension::name).distinct().count() > 1) {
      throw new InputException(
          candidates.isEmpty()
              ? name
                  + " is a FITS file without a light curve or an event list"
                  + (options.value(SHEET).orElse(null) == null ? "" : " of that name")
                  + ": no such table has a TIME column."
              : name
                  + " has several tables with times. Choose one with "
                  + candidates.stream()
                      .map(table -> "--sheet " + Text.shellWord(table.name()))
                      .distinct()
                      .collect(Collectors.joining(" or "))
                  + ".");
    }
    if (candidates.size() > 1) {
      warnings.add("Only the first of " + candidates.size() + " tables of the same name was read.");
    }
    data = candidates.get(0);
    time = data.find("time").orElseThrow();
    secondsPerUnit = data.secondsPerUnit(time);
  }

  static Table read(byte[] bytes, String name, ReadOptions options) {
    LIBRARY_LOG.setLevel(java.util.logging.Level.OFF);
    try (var fits = new Fits(new ByteArrayInputStream(bytes))) {
      List<FitsExtension> tables = new ArrayList<>();
      for (BasicHDU<?> hdu : fits.read()) {
        if (hdu instanceof TableHDU<?> table) {
          tables.add(new FitsExtension(table));
        }
      }
      var file = new FitsTable(name, options, tables);
      return isEvents(file.data) || file.data.find(COUNTS + "|" + RATES + "|.*flux.*").isEmpty()
          ? file.events()
          : file.lightCurve();
    } catch (IOException | FitsException | IllegalArgumentException e) {
      throw new InputException(
          name + " is a damaged or unfinished FITS file: " + e.getMessage() + ". Fetch it again.");
    }
  }

  private static boolean isEvents(FitsExtension table) {
    return table.name().contains("EVENT") || table.text("HDUCLAS1").startsWith("EVENT");
  }

  private Table events() {
    double[] observed = goodTimes();
    double[] limits = {data.keyword("TSTART", "TSTART"), data.keyword("TSTOP", "TSTOP")};
    if (observed.length == 0) {
      double[] span =
          Arrays.stream(limits).map(limit -> (limit - data.timeZero()) / secondsPerUnit).toArray();
      observed =
          Arrays.stream(data.numbers(time)).allMatch(at -> at >= span[0] && at <= span[1])
              ? span
              : observed;
    }
    return table(
        new Table.Declared(
            true, false, observed.length == 0 ? null : new Intervals(observed), secondsPerUnit),
        List.of(),
        List.of());
  }

  /** Starts and stops in turn, on the data's own clock. */
  private double[] goodTimes() {
    List<FitsExtension> tables =
        all.stream()
            .filter(table -> table.name().contains("GTI") || table.text("HDUCLAS1").equals("GTI"))
            .filter(table -> table.find("start").isPresent() && table.find("stop").isPresent())
            .toList();
    List<double[]> lists =
        tables.stream()
            .map(
                table -> {
                  int start = table.find("start").orElseThrow();
                  double[][] ends = {
                    table.numbers(start), table.numbers(table.find("stop").orElseThrow())
                  };
                  return IntStream.range(0, 2 * table.size())
                      .mapToDouble(
                          i ->
                              (ends[i % 2][i / 2] * table.secondsPerUnit(start)
                                      + (table.timeZero() - data.timeZero()))
                                  / secondsPerUnit)
                      .toArray();
                })
            .toList();
    if (lists.stream().anyMatch(other -> !Arrays.equals(other, lists.get(0)))) {
      warnings.add(
          "The file has "
              + lists.size()
              + " tables of good times that differ, as for several detectors. The first was used; name others with --observed.");
    }
    return lists.isEmpty() ? new double[0] : lists.get(0);
  }

  private Table lightCurve() {
    boolean rates = data.find(COUNTS).isEmpty() && data.find(RATES).isPresent();
    double[] times = data.numbers(time);
    double[] widths =
        column("timedel|timed", true).orElseGet(() -> constant(data.keyword("TIMEDEL", "TIMEDEL")));
    Optional<double[]> share = column("fracexp", false);
    boolean hasExposure = data.find("exposure").isPresent();
    if (hasExposure || (!(widths[0] > 0) && !rates && share.isEmpty())) {
      return table(new Table.Declared(false, rates, null, secondsPerUnit), List.of(), List.of());
    }
    double[] seconds =
        widths[0] > 0
            ? widths
            : constant(
                secondsPerUnit
                    * IntStream.range(1, times.length)
                        .mapToDouble(row -> Math.abs(times[row] - times[row - 1]))
                        .filter(step -> step > 0)
                        .min()
                        .orElse(1));
    double[] watched = share.orElseGet(() -> insideGoodTimes(times, seconds));
    double[] exposure =
        IntStream.range(0, times.length)
            .mapToDouble(row -> Double.isNaN(watched[row]) ? 0 : seconds[row] * watched[row])
            .toArray();
    return table(
        new Table.Declared(false, rates, null, secondsPerUnit),
        List.of("exposure"),
        List.of(Cells.ofNumbers(exposure)));
  }

  /**
   * Each bin's share of good time. TIMEPIXR says where in its bin a time lies; the middle by
   * default.
   */
  private double[] insideGoodTimes(double[] times, double[] seconds) {
    double[] good = goodTimes();
    double lead = data.hdu().getHeader().getDoubleValue("TIMEPIXR", 0.5);
    double[] shares =
        IntStream.range(0, times.length)
            .mapToDouble(
                row -> {
                  double width = seconds[row] / secondsPerUnit;
                  double start = times[row] - lead * width;
                  double share =
                      IntStream.range(0, good.length / 2)
                              .mapToDouble(
                                  i ->
                                      Math.max(
                                          0,
                                          Math.min(good[2 * i + 1], start + width)
                                              - Math.max(good[2 * i], start)))
                              .sum()
                          / width;
                  return share > 0.999 ? 1 : share < 0.001 ? 0 : share;
                })
            .toArray();
    if (good.length > 0 && Arrays.stream(shares).allMatch(each -> each == 0)) {
      warnings.add("The table of good times covers none of the bins, and was not used.");
    }
    return Arrays.stream(shares).allMatch(each -> each == 0) ? constant(1) : shares;
  }

  private Optional<double[]> column(String pattern, boolean inSeconds) {
    return data.find(pattern).stream()
        .mapToObj(
            column ->
                Arrays.stream(data.numbers(column))
                    .map(value -> value * (inSeconds ? data.secondsPerUnit(column) : 1))
                    .toArray())
        .findFirst();
  }

  private double[] constant(double value) {
    return DoubleStream.generate(() -> value).limit(Math.max(1, data.size())).toArray();
  }

  private Table table(Table.Declared declared, List<String> moreHeadings, List<Cells> moreCells) {
    return new Table(
        new Table.Source(name, ',', options, declared, warnings),
        Stream.concat(
                IntStream.range(0, data.headings().size())
                    .mapToObj(i -> new Field(data.headings().get(i), data.cells(i))),
                IntStream.range(0, moreCells.size())
                    .mapToObj(i -> new Field(moreHeadings.get(i), moreCells.get(i))))
            .toList(),
        IntStream.rangeClosed(1, data.size()).toArray(),
        new Ledger("row"));
  }
}

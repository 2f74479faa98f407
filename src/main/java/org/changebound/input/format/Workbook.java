package org.changebound.input.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.XmlStreamReader;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Grid;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Suggestion;
import org.changebound.input.table.Table;
import org.changebound.text.Text;

/**
 * An xlsx workbook (ECMA-376, part 1, chapter 18). Any other zip archive is refused by name. It is
 * read here, since the light libraries know neither cells of type d nor merged cells.
 */
final class Workbook {
  // A character that XML cannot hold, such as a carriage return (22.9.2.19).
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** Gets each element's start. It may read on to the element's end. */
  interface Visitor {
    void at(XMLStreamReader element) throws XMLStreamException;
  }

  private record Tab(String name, String relation, boolean visible) {}

  private final ZipFile zip;
  private final FileContent content;
  private final List<Tab> tabs = new ArrayList<>();
  // The names of parts have no letter case (ECMA-376, part 2).
  private final Map<String, ZipArchiveEntry> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, String> parts = new HashMap<>();
  final Grid sharedStrings = new Grid();
  final List<NumberFormat> styles = new ArrayList<>();
  private boolean from1904;
  private String writer = "";
  // Whether the writer left the formulas for a spreadsheet to work out.
  boolean uncalculated;

  private Workbook(ZipFile zip, FileContent content) {
    this.zip = zip;
    this.content = content;
  }

  static Table read(FileContent content) throws IOException {
    byte[] bytes = new byte[(int) content.input().size()];
    try (InputStream in = content.input().open()) {
      in.readNBytes(bytes, 0, bytes.length);
    }
    try (var zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      var book = new Workbook(zip, content);
      book.check();
      book.readParts();
      return book.chosen();
    }
  }

  /** Unpacks everything once without keeping it, since an archive's own sizes can lie. */
  private void check() throws IOException {
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    for (var entry : Collections.list(zip.getEntries())) {
      entries.put(entry.getName().replace('\\', '/'), entry);
      try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
        for (int read = 0; read >= 0; read = in.read(buffer)) {
          size += read;
          InputBytes.check(size, content.name() + ", unpacked,");
        }
        if (in.getChecksum().getValue() != entry.getCrc()) {
          throw new IOException("wrong checksum");
        }
      }
    }
    parts.put("/officeDocument", "xl/workbook.xml");
    readRelations("");
    if (!entries.containsKey(main())
        || !main().matches("(?i).*\\.xml")
        || main().matches("(word|ppt)/.*")) {
      String what =
          entries.containsKey("content.xml")
              ? "an OpenDocument file (ods)"
              : entries.containsKey("xl/workbook.bin")
                  ? "a binary workbook (xlsb)"
                  : entries.keySet().stream().allMatch(entry -> entry.endsWith(".npy"))
                      ? "a NumPy archive (npz)"
                      : "a zip archive";
      throw new InputException(
          "%s is %s, which changebound does not read. Unpack it, or save the table as xlsx or CSV."
              .formatted(content.name(), what));
    }
  }

  /**
   * Excel counts a 29 February 1900 that never was, as day 60. LibreOffice does not. Excel has no
   * days before 0, which XlsxWriter counts on from Excel's, and openpyxl from LibreOffice's.
   */
  LocalDate dayZero(double day) {
    boolean shifted = day < 0 ? writer.equals("xl") : day < 60 && !writer.equals("Calc");
    return from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, shifted ? 31 : 30);
  }

  private String main() {
    return requireNonNull(parts.get("/officeDocument"));
  }

  /** Notes each part that a part names, by its id and by the last word of its type. */
  private void readRelations(String part) throws IOException {
    String folder = FilenameUtils.getPath(part);
    String relations = folder + "_rels/" + FilenameUtils.getName(part) + ".rels";
    if (entries.containsKey(relations)) {
      visit(
          relations,
          element -> {
            String target =
                URLDecoder.decode(
                    attribute(element, "Target").replaceAll("\\+|%(?!\\p{XDigit}{2})", "%2B"),
                    UTF_8);
            String path =
                FilenameUtils.normalize(
                    target.startsWith("/") ? target.substring(1) : folder + target, true);
            if (path != null && entries.containsKey(path)) {
              parts.put(attribute(element, "Id"), path);
              parts.put(attribute(element, "Type").replaceFirst(".*/", "/"), path);
            }
          });
    }
  }

  private void readParts() throws IOException {
    visit(
        main(),
        element -> {
          switch (element.getLocalName()) {
            case "workbookPr" -> from1904 |= attribute(element, "date1904").matches("1|true");
            case "fileVersion" -> writer = attribute(element, "appName");
            case "calcPr" -> uncalculated = attribute(element, "fullCalcOnLoad").matches("1|true");
            case "sheet" ->
                tabs.add(
                    new Tab(
                        attribute(element, "name"),
                        attribute(element, "id"),
                        attribute(element, "state").matches("|visible")));
            default -> {}
          }
        });
    readRelations(main());
    if (parts.containsKey("/sharedStrings")) {
      visit(
          parts.get("/sharedStrings"),
          element -> {
            if (element.getLocalName().equals("si")) {
              sharedStrings.put(0, richText(element));
              sharedStrings.endRow(0);
            }
          });
    }
    if (parts.containsKey("/styles")) {
      readStyles(parts.get("/styles"));
    }
  }

  private void readStyles(String path) throws IOException {
    Map<String, String> codes = new HashMap<>();
    visit(
        path,
        element -> {
          if (element.getLocalName().equals("numFmt")) {
            codes.putIfAbsent(attribute(element, "numFmtId"), attribute(element, "formatCode"));
          } else if (element.getLocalName().equals("cellXfs")) {
            within(
                element,
                style -> {
                  if (style.getLocalName().equals("xf")) {
                    String id = attribute(style, "numFmtId");
                    styles.add(NumberFormat.of(id, codes.get(id)));
                  }
                });
          }
        });
  }

  private Table chosen() throws IOException {
    ReadOptions options = content.options();
    // A sheet's name cannot hold a colon, so one parts it from the number of a table on it.
    String wanted =
        options.value(Setting.SHEET).map(name -> name.replaceFirst(":\\d+$", "")).orElse(null);
    Map<String, Sheet> sheets = new LinkedHashMap<>();
    for (Tab tab : tabs) {
      if (wanted == null ? tab.visible : tab.name.equalsIgnoreCase(wanted)) {
        sheets.put(tab.name, Worksheet.read(this, requireNonNull(parts.get(tab.relation))));
      }
    }
    if (wanted != null && sheets.isEmpty()) {
      throw options.fault(
          "%s: %s has no sheet '%s'. %s",
          Setting.SHEET,
          content.name(),
          wanted,
          Text.suggest(wanted, tabs.stream().map(Tab::name).toList()));
    }
    sheets
        .values()
        .removeIf(
            sheet -> {
              var rows = new SheetRows(sheet.grid(), CellKinds.of(options));
              return IntStream.range(0, rows.size()).noneMatch(rows::hasValue);
            });
    if (sheets.size() > 1) {
      throw new AmbiguousInputException(
          "%s has several sheets with data: %s."
              .formatted(content.name(), Text.few(sheets.keySet())),
          Suggestion.ofParts(
              "sheet",
              sheets.entrySet().stream()
                  .sorted(Comparator.comparingInt(sheet -> -sheet.getValue().grid().rows()))
                  .map(Map.Entry::getKey)));
    }
    var only = sheets.entrySet().stream().findFirst().orElse(Map.entry("", new Sheet("row")));
    return Layout.table(only.getValue(), content, ',', false, only.getKey() + ":");
  }

  void visit(String path, Visitor visitor) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    ZipArchiveEntry entry = requireNonNull(entries.get(path));
    // Decoded here, as the parser would print a fault of the encoding.
    try (var bytes = BoundedInputStream.builder().setInputStream(zip.getInputStream(entry)).get();
        var in = XmlStreamReader.builder().setInputStream(bytes).get()) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      for (int elements = 0; xml.hasNext(); ) {
        if (xml.next() == XMLStreamReader.START_ELEMENT) {
          visitor.at(xml);
          if (++elements % 10_000 == 0) {
            content
                .input()
                .report(
                    Format.SHARE_OF_PARSING * (double) bytes.getCount() / (double) entry.getSize());
          }
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  /** Visits what an element holds, and stops at its end. */
  static void within(XMLStreamReader element, Visitor visitor) throws XMLStreamException {
    String name = element.getLocalName();
    while (element.next() != XMLStreamReader.END_ELEMENT || !element.getLocalName().equals(name)) {
      if (element.isStartElement()) {
        visitor.at(element);
      }
    }
  }

  /** The runs of a text, without its phonetic guide. */
  static String richText(XMLStreamReader element) throws XMLStreamException {
    var text = new StringBuilder();
    within(
        element,
        run -> {
          if (run.getLocalName().equals("t")) {
            text.append(run.getElementText());
          } else if (run.getLocalName().equals("rPh")) {
            within(run, skipped -> {});
          }
        });
    return unescaped(text.toString());
  }

  static String unescaped(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  static String attribute(XMLStreamReader element, String name) {
    return requireNonNullElse(element.getAttributeValue(null, name), "");
  }
}

package org.changebound.input.format;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.changebound.base.InputException;
import org.changebound.input.table.Table;

/** A format that is not read, but is named in the refusal. */
final class ForeignFormat implements Format {
  private static final String EXPORT = "Export the table as CSV";
  private static final String UNPACK = "Unpack it first";

  /** A pattern on the file's first bytes, each as the character of its value. */
  private record Foreign(String start, String what, String fix) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "\\xD0\\xCF\\x11\\xE0",
              "an old Excel workbook (xls), or an encrypted one",
              "Save it as xlsx or CSV, with no password"),
          new Foreign("\\x1F\\x8B", "packed with gzip twice", "Unpack it once first"),
          new Foreign("PAR1", "a Parquet file", EXPORT),
          new Foreign("ARROW1|FEA1", "an Arrow or Feather file", EXPORT),
          new Foreign("\\x89HDF", "an HDF5 file", EXPORT),
          new Foreign("CDF[\\x01\\x02\\x05]", "a NetCDF file", EXPORT),
          new Foreign("\\x93NUMPY", "a NumPy array (npy)", "Write it with numpy.savetxt"),
          new Foreign("\\x80[\\x02-\\x05]", "a Python pickle", EXPORT),
          new Foreign("MATLAB \\d", "a MATLAB file", "Write it with writematrix"),
          new Foreign("RD[XAB][23]\\n|X\\n\\x00\\x00", "an R data file", "Write it with write.csv"),
          new Foreign("root\\x00", "a ROOT file", EXPORT),
          new Foreign("SQLite format 3", "a SQLite database", EXPORT),
          new Foreign(
              "\\$FL[23]|<stata_dta>|\\x00{12}\\xC2\\xEA", "an SPSS, Stata or SAS file", EXPORT),
          new Foreign("BZh\\d", "packed with bzip2", UNPACK),
          new Foreign("\\xFD7zXZ", "packed with xz", UNPACK),
          new Foreign("\\x28\\xB5\\x2F\\xFD", "packed with zstd", UNPACK),
          new Foreign("\\x1F\\x9D", "packed with compress (Z)", UNPACK),
          new Foreign("7z\\xBC\\xAF|Rar!", "a 7z or RAR archive", UNPACK),
          new Foreign(".{257}ustar", "a tar archive", UNPACK),
          new Foreign("%PDF-", "a PDF document", EXPORT),
          new Foreign(
              "\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a",
              "an image (PNG, JPEG or GIF)",
              "Name a table of counts"),
          new Foreign("\\{\\\\rtf", "an RTF document", "Save it as plain text"),
          new Foreign(
              "(?i)(\\xEF\\xBB\\xBF)?\\s*<(!doctype html|html|table)",
              "an HTML page",
              "Fetch the raw file, or export the table as CSV"),
          new Foreign("(\\xEF\\xBB\\xBF)?\\s*<\\?xml", "an XML document", EXPORT),
          new Foreign(
              "version https://git-lfs",
              "a Git LFS pointer",
              "Fetch the file itself with git lfs pull"));

  @Override
  public double fit(FileContent content) {
    return find(content).isPresent() ? CERTAIN : 0;
  }

  @Override
  public Table read(FileContent content) {
    Foreign format = find(content).orElseThrow();
    throw new InputException(
        "%s is %s, which changebound does not read. %s."
            .formatted(content.name(), format.what, format.fix));
  }

  private static Optional<Foreign> find(FileContent content) {
    String head = content.input().peek(0, 512);
    return FOREIGN.stream()
        .filter(format -> Pattern.compile(format.start, Pattern.DOTALL).matcher(head).lookingAt())
        .findFirst();
  }
}

package org.changebound.plot;

import java.nio.file.Path;
import java.util.Locale;
import org.changebound.base.AtomicFile;
import org.changebound.base.Caller;
import org.changebound.base.RunException;
import org.changebound.base.Setting;

/** A figure as a PNG or SVG file, by the file's ending. */
public final class FigureFile {
  private FigureFile() {}

  /** Refuses, before any work, a name that is neither. */
  public static void checkName(Path file, Caller caller) {
    if (!file.toString().matches("(?is).*\\.(png|svg)")) {
      throw caller.fault(
          "%s must name a file that ends in .png or .svg, but is %s.", Setting.PLOT, file);
    }
  }

  public static void write(Path file, Figure figure) {
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
      AtomicFile.write(file, SvgCanvas.render(figure));
    } else {
      AtomicFile.write(
          file, PngCanvas.render(figure).orElseThrow(() -> new RunException(PngCanvas.NO_FONTS)));
    }
  }
}

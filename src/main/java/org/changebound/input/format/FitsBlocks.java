package org.changebound.input.format;

import java.io.EOFException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Walks a FITS file's headers to see that each part is whole (FITS 4.0, sections 3.1 and 4.4.1).
 * The library takes a file that ends inside a header as ending before it.
 *
 * @param length the bytes up to the end of the last part
 */
record FitsBlocks(int parts, long length) {
  private static final int BLOCK = 2880;
  private static final int CARD = 80;
  private static final Pattern SIZE =
      Pattern.compile("(BITPIX|NAXIS\\d*|PCOUNT|GCOUNT) *= *([-+]?\\d{1,18})\\b");

  static FitsBlocks of(InputBytes input) throws IOException {
    int parts = 0;
    long at = 0;
    while (at < input.size() && (parts == 0 || "XTENSION".startsWith(input.peek(at, 8)))) {
      Map<String, Long> sizes = new HashMap<>();
      for (boolean ended = false; !ended; at += BLOCK) {
        String block = input.peek(at, BLOCK);
        if (block.length() < BLOCK) {
          throw new EOFException();
        }
        for (int card = 0; card < BLOCK && !ended; card += CARD) {
          ended = block.startsWith("END     ", card);
          Matcher size = SIZE.matcher(block).region(card, card + CARD);
          if (size.lookingAt()) {
            sizes.putIfAbsent(size.group(1), Long.valueOf(size.group(2)));
          }
        }
      }
      double end = (double) at + BLOCK * Math.ceil(dataBytes(sizes) / BLOCK);
      if (!(end >= (double) at && end <= (double) input.size())) {
        throw new EOFException();
      }
      at = (long) end;
      parts++;
    }
    return new FitsBlocks(parts, at);
  }

  private static double dataBytes(Map<String, Long> sizes) {
    long axes = Math.min(999, sizes.getOrDefault("NAXIS", 0L));
    double elements = axes == 0 ? 0 : 1;
    for (int axis = 1; axis <= axes; axis++) {
      elements *= (double) sizes.getOrDefault("NAXIS" + axis, 0L);
    }
    return (double) Math.abs(sizes.getOrDefault("BITPIX", 8L))
        / 8
        * (double) sizes.getOrDefault("GCOUNT", 1L)
        * ((double) sizes.getOrDefault("PCOUNT", 0L) + elements);
  }
}

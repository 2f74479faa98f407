package org.changebound.input.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives each cell a code of four bytes. A small whole number is its own code; other numbers and
 * text go into large pages, so that a long file makes few objects.
 */
final class CellPool {
  static final int EMPTY = -1;

  private static final int PAGE_BITS = 16;
  private static final int PAGE = 1 << PAGE_BITS;
  // An entry starts with two bytes: its length, or one of these.
  private static final char IS_NUMBER = 0xFFFF;
  private static final char FILLS_PAGE = 0xFFFE;
  private static final int REMEMBERED = 1 << 10;
  private static final int EXACT_DIGITS = 15;

  private final List<ByteBuffer> pages = new ArrayList<>();
  // Words that come again, as groups and log levels do, are stored once.
  private final @Nullable String[] recent = new String[REMEMBERED];
  private final int[] recentCodes = new int[REMEMBERED];

  CellPool() {
    // No entry has the address 0, whose code would be EMPTY.
    pages.add(ByteBuffer.allocate(PAGE).put((byte) 0));
  }

  int add(double number) {
    if (number >= 0 && number == (int) number) {
      return (int) number;
    }
    int code = reserve(Double.BYTES);
    last().putChar(IS_NUMBER).putDouble(number);
    return code;
  }

  int add(String text) {
    long whole = wholeNumber(text, 0, text.length());
    if (whole >= 0 || text.isEmpty()) {
      return text.isEmpty() ? EMPTY : add((double) whole);
    }
    int slot = text.hashCode() & (REMEMBERED - 1);
    if (!text.equals(recent[slot])) {
      byte[] bytes = text.getBytes(UTF_8);
      recent[slot] = text;
      recentCodes[slot] = reserve(bytes.length);
      last().putChar((char) Math.min(bytes.length, FILLS_PAGE)).put(bytes);
    }
    return recentCodes[slot];
  }

  /** The number that a stretch of text spells in the one plain way, so not 007; or else -1. */
  static long wholeNumber(String text, int from, int to) {
    if (to == from || to - from > EXACT_DIGITS || (text.charAt(from) == '0' && to - from > 1)) {
      return -1;
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  double number(int code) {
    if (code >= EMPTY) {
      return code == EMPTY ? Double.NaN : code;
    }
    ByteBuffer page = pages.get(~code >> PAGE_BITS);
    int at = ~code & (PAGE - 1);
    return page.getChar(at) == IS_NUMBER ? page.getDouble(at + 2) : Double.NaN;
  }

  String text(int code) {
    if (code >= EMPTY) {
      return code == EMPTY ? "" : Integer.toString(code);
    }
    ByteBuffer page = pages.get(~code >> PAGE_BITS);
    int at = ~code & (PAGE - 1);
    char length = page.getChar(at);
    if (length == IS_NUMBER) {
      return Cells.spelled(page.getDouble(at + 2));
    }
    byte[] bytes = new byte[length == FILLS_PAGE ? page.capacity() - 2 : length];
    page.get(at + 2, bytes);
    return new String(bytes, UTF_8);
  }

  private int reserve(int bytes) {
    if (last().remaining() < bytes + 2) {
      pages.add(ByteBuffer.allocate(Math.max(PAGE, bytes + 2)));
    }
    return ~((pages.size() - 1) << PAGE_BITS | last().position());
  }

  private ByteBuffer last() {
    return pages.get(pages.size() - 1);
  }
}

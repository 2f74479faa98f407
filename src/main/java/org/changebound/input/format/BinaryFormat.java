package org.changebound.input.format;

import java.io.EOFException;
import java.io.IOException;
import org.changebound.base.InputException;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Table;

/**
 * A binary format, which its first bytes give away.
 *
 * @param fix what to do with a file of it that is damaged
 */
record BinaryFormat(String signature, String noun, String fix, Parser parser) implements Format {
  private static final int SMALL_BESIDE_HEAP = 1000;

  interface Parser {
    Table parse(FileContent content) throws IOException;
  }

  @Override
  public double fit(FileContent content) {
    return content.startsWith(signature) ? CERTAIN : 0;
  }

  /** Libraries meet damage with any kind of exception, none of which would help the user. */
  @Override
  public Table read(FileContent content) {
    try {
      return parser.parse(content);
    } catch (InputException | AmbiguousInputException understood) {
      throw understood;
    } catch (OutOfMemoryError e) {
      // A small file needs this much memory only if one of its length fields is corrupt.
      if (content.input().size() > Runtime.getRuntime().maxMemory() / SMALL_BESIDE_HEAP) {
        throw e;
      }
      throw damaged(content, e);
    } catch (IOException | RuntimeException e) {
      throw damaged(content, e);
    }
  }

  private InputException damaged(FileContent content, Throwable e) {
    String state = e instanceof EOFException ? "cut short" : "cut short or damaged";
    var damaged =
        new InputException(
            "%s is a %s that is %s. %s.".formatted(content.name(), noun, state, fix));
    damaged.addSuppressed(e);
    return damaged;
  }
}

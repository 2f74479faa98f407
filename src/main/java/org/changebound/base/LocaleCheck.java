package org.changebound.base;

/**
 * Java decodes arguments and the working directory by the locale, and loses what that cannot spell.
 */
public final class LocaleCheck {
  private LocaleCheck() {}

  /** Refuses text that was spoiled on its way in, as it would name another file. */
  public static void requireIntact(String what, String text) {
    if (text.indexOf('\uFFFD') >= 0) {
      throw new InputException(
          "%s, %s, has characters that this locale (%s) cannot spell. Set a locale that can, as with LC_ALL=C.UTF-8."
              .formatted(
                  what, text.replace('\uFFFD', '?'), System.getProperty("sun.jnu.encoding")));
    }
  }

  public static void requireIntactWorkingDirectory() {
    requireIntact("the working directory", System.getProperty("user.dir"));
  }
}

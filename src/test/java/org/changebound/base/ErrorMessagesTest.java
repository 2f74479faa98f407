package org.changebound.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ErrorMessagesTest {
  @Test
  void aMessageInWordsIsPassedOnWithoutItsClass() {
    assertThat(ErrorMessages.describe(new ArithmeticException("it is singular")))
        .isEqualTo("it is singular");
    assertThat(
            ErrorMessages.describe(new UncheckedIOException(new IOException("the disk is full"))))
        .isEqualTo("the disk is full");
  }

  @Test
  void aFaultOfTheCodeIsCalledAnInternalError() {
    List<Object> mixed = List.of(new double[0]);
    assertThat(
            List.of(
                catchThrowable(() -> ((String) mixed.get(0)).chars()),
                catchThrowable(() -> mixed.get(1)),
                catchThrowable(() -> Optional.empty().orElseThrow()),
                new NullPointerException("because \"this.value\" is null"),
                new NoClassDefFoundError("org/changebound/Missing"),
                new IllegalStateException(new StackOverflowError())))
        .allSatisfy(
            fault -> assertThat(ErrorMessages.describe(fault)).startsWith("an internal error"));
  }
}

package org.changebound.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import org.changebound.base.InputException;
import org.changebound.base.PlainCaller;
import org.changebound.base.Setting;
import org.changebound.study.monitor.TerminalProgress;
import org.junit.jupiter.api.Test;

class OptionsTest {
  private static Options of(Setting.Choice... choices) {
    return new Options(List.of(choices), new PlainCaller());
  }

  @Test
  void aListMayBeRepeatedOrJoinedByCommas() {
    assertThat(
            of(Setting.ALPHA.of("3,6"), Setting.BETA.of(1), Setting.ALPHA.of("2e1"))
                .numbers(Setting.ALPHA))
        .containsExactly(3.0, 6.0, 20.0);
  }

  @Test
  void aBadValueIsNamedAsItsCallerSpellsIt() {
    assertThatThrownBy(() -> of(Setting.TAU.of("1.5")).integer(Setting.TAU, 1, 9))
        .hasMessage("[tau]: '1.5' is not a whole number.");
    assertThatThrownBy(() -> of(Setting.TAU.of("4294967297")).integer(Setting.TAU, 1, 9))
        .hasMessage("[tau] must be from 1 to 9, but is 4294967297.");
    assertThatThrownBy(() -> of(Setting.BETA.of("NaN")).number(Setting.BETA, 0, 1))
        .hasMessage("[beta] must be from 0 to 1, but is NaN.");
    assertThatThrownBy(() -> of(Setting.OUT.of("a\0b")).path(Setting.OUT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is not a path");
  }

  @Test
  void everyServiceRefusesBeforeAnyWorkInItsCallersWords() {
    var nowhere = new TerminalProgress(new PrintWriter(Writer.nullWriter()), false);
    Options model =
        of(
            Setting.LENGTH.of(9),
            Setting.ALPHA.of("3,6"),
            Setting.BETA.of(1),
            Setting.H.of(1),
            Setting.WORKERS.of("x"));
    assertThatThrownBy(() -> BoundService.answer(model, nowhere))
        .hasMessageStartingWith("[workers]: 'x'");
    assertThatThrownBy(() -> PlanService.answer(of(Setting.RATES.of("1,2"))))
        .hasMessage("Missing argument: [duration].");
    assertThatThrownBy(() -> new RunService(of(Setting.WORKERS.of(0))))
        .hasMessageStartingWith("[workers=0] leaves nobody");
    assertThatThrownBy(() -> new SegmentService(of(Setting.DECIMAL.of("dot"))))
        .hasMessage("[decimal] must be one of point, comma, but is 'dot'.");
  }

  @Test
  void howToReadAFileComesInOneOrderAndOneSpelling() {
    Options given =
        of(
            Setting.OBSERVED.of("0..1,2..3"),
            Setting.MIN_LENGTH.of(2),
            Setting.SCALE.of("2.0"),
            Setting.DATE_ORDER.of("DMY"));
    assertThat(given.caller().call(SegmentOptions.reading(given)))
        .isEqualTo("[date-order=dmy] [scale=2] [observed=0..1] [observed=2..3]");
  }
}

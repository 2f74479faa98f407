package org.changebound.study.trial.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.study.estimator.Estimate;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;

class AnswerChunkTest {
  @Property(tries = 100, seed = "33")
  void everyAnswerComesBackToTheBit(@ForAll long seed) {
    var random = new Random(seed);
    List<Answer> given = Stream.generate(() -> any(random)).limit(random.nextInt(1, 60)).toList();
    var packer = new AnswerChunk.Packer(7);
    given.forEach(packer::add);
    AnswerChunk whole = AnswerChunk.joined(packer.chunks());
    assertThat(whole.first()).isEqualTo(7);
    assertThat(whole.end()).isEqualTo(7 + given.size());
    // JSON spells out every bit, and the sign of a zero.
    assertThat(Json.compact(whole.answers().orElseThrow())).isEqualTo(Json.compact(given));
  }

  @Test
  void oneChangeWithoutRatesTakesElevenBytes() {
    var packer = new AnswerChunk.Packer(0);
    packer.add(new Answer(Estimate.ofChanges(new int[] {48}), null, 0.01f, null));
    assertThat(packer.chunks().get(0).bytes()).hasSize(11);
  }

  @Test
  void aChangedByteOrPlaceIsNoticed() {
    var packer = new AnswerChunk.Packer(0);
    packer.add(new Answer(Estimate.ofChanges(new int[] {48}), null, 0.01f, null));
    AnswerChunk good = packer.chunks().get(0);
    assertThat(new AnswerChunk(1, 1, good.bytes(), good.checksum()).answers()).isEmpty();
    good.bytes()[10]++;
    assertThat(good.answers()).isEmpty();
  }

  private static Answer any(Random random) {
    boolean failed = random.nextInt(4) == 0;
    double[] signal = random.nextInt(4) == 0 ? numbers(random, 3000) : null;
    return new Answer(
        failed ? null : new Estimate(numbers(random, 9), signal),
        failed || random.nextInt(4) == 0 ? "r\u00e9ason \"" + random.nextInt() : null,
        random.nextBoolean() ? Float.NaN : random.nextFloat(),
        random.nextBoolean() ? null : new Answer.Series(random.nextInt(), numbers(random, 9)));
  }

  private static double[] numbers(Random random, int most) {
    double[] odd = {Double.NaN, -0.0, 0, 1e59, -3, 2147483648.0, Double.MIN_VALUE};
    return DoubleStream.generate(
            () ->
                switch (random.nextInt(3)) {
                  case 0 -> odd[random.nextInt(odd.length)];
                  case 1 -> random.nextInt(1_000_000);
                  default -> random.nextGaussian();
                })
        .limit(random.nextInt(1, most))
        .toArray();
  }
}

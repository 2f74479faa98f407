package org.changebound.study.trial.answer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.zip.CRC32;
import org.changebound.study.estimator.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * One estimator's answers to consecutive trials, as they are sent and stored.
 *
 * <p>The bytes are a sequence of CBOR arrays (RFC 8742), one for each trial: the seconds, the
 * parameters, the trouble, the fitted signal, and a generated series' checksum and truth. What is
 * absent is null, and is left out at the end. Every number comes back to the bit.
 */
public record AnswerChunk(long first, int count, byte[] bytes, long checksum) {
  /** A chunk is closed at this size, so that reading one answer never takes long. */
  public static final int FULL_BYTES = 1 << 16;

  private static final CBORFactory CBOR = new CBORFactory();

  static AnswerChunk of(long first, int count, byte[] bytes) {
    var checksum = new CRC32();
    checksum.update((first + " " + count).getBytes(UTF_8));
    checksum.update(bytes);
    return new AnswerChunk(first, count, bytes, checksum.getValue());
  }

  public long end() {
    return first + count;
  }

  /** One chunk of some that follow each other. */
  public static AnswerChunk joined(List<AnswerChunk> chunks) {
    var bytes = new ByteArrayOutputStream();
    chunks.forEach(chunk -> bytes.writeBytes(chunk.bytes));
    return of(
        chunks.get(0).first,
        chunks.stream().mapToInt(AnswerChunk::count).sum(),
        bytes.toByteArray());
  }

  /** Empty if the chunk is damaged. */
  public Optional<List<Answer>> answers() {
    if (of(first, count, bytes).checksum != checksum) {
      return Optional.empty();
    }
    List<Answer> answers = new ArrayList<>();
    try (JsonParser in = CBOR.createParser(bytes)) {
      while (in.nextToken() != null) {
        answers.add(read(in));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(answers);
  }

  private static Answer read(JsonParser in) throws IOException {
    in.nextToken();
    float seconds = in.getFloatValue();
    double[] parameters = hasNext(in) ? numbers(in) : null;
    String trouble = hasNext(in) ? in.getText() : null;
    double[] signal = hasNext(in) ? numbers(in) : null;
    Answer.Series series = null;
    if (hasNext(in)) {
      int checksum = in.getIntValue();
      in.nextToken();
      series = new Answer.Series(checksum, numbers(in));
      in.nextToken();
    }
    return new Answer(
        parameters == null ? null : new Estimate(parameters, signal), trouble, seconds, series);
  }

  /** Moves to an answer's next field; false if that is null, or the answer has ended. */
  private static boolean hasNext(JsonParser in) throws IOException {
    return !in.getParsingContext().inRoot()
        && in.nextToken() != JsonToken.VALUE_NULL
        && !in.getParsingContext().inRoot();
  }

  private static double[] numbers(JsonParser in) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      values.add(in.currentToken() == JsonToken.VALUE_NULL ? Double.NaN : in.getDoubleValue());
    }
    return values.build().toArray();
  }

  /** Packs answers as they come, since an estimator may reuse its arrays. */
  public static final class Packer {
    private final List<AnswerChunk> chunks = new ArrayList<>();
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final JsonGenerator out;
    private long first;
    private int count;

    public Packer(long firstTrial) {
      first = firstTrial;
      try {
        out = CBOR.createGenerator(bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public void add(Answer answer) {
      try {
        write(answer);
        out.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      count++;
      if (bytes.size() >= FULL_BYTES) {
        closeChunk();
      }
    }

    public List<AnswerChunk> chunks() {
      closeChunk();
      return List.copyOf(chunks);
    }

    private void closeChunk() {
      if (count > 0) {
        chunks.add(of(first, count, bytes.toByteArray()));
        first += count;
        count = 0;
        bytes.reset();
      }
    }

    private void write(Answer answer) throws IOException {
      Estimate estimate = answer.estimate();
      double[] signal = estimate == null ? null : estimate.signal();
      Answer.Series series = answer.series();
      int fields = series != null ? 6 : signal != null ? 4 : answer.trouble() != null ? 3 : 2;
      out.writeStartArray(answer, fields);
      out.writeNumber(answer.seconds());
      write(estimate == null ? null : estimate.parameters());
      if (fields > 2) {
        out.writeString(answer.trouble());
      }
      if (fields > 3) {
        write(signal);
      }
      if (series != null) {
        out.writeNumber(series.checksum());
        write(series.truth());
      }
      out.writeEndArray();
    }

    /** A whole number takes from one to five bytes, and any other nine. */
    private void write(double @Nullable [] values) throws IOException {
      if (values == null) {
        out.writeNull();
        return;
      }
      out.writeStartArray(values, values.length);
      for (double value : values) {
        if (Double.isNaN(value)) {
          out.writeNull();
        } else if (Double.compare(value, (int) value) == 0) {
          out.writeNumber((int) value);
        } else {
          out.writeNumber(value);
        }
      }
      out.writeEndArray();
    }
  }
}

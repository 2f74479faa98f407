package org.changebound.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.RollingPolicyBase;
import ch.qos.logback.core.rolling.RolloverFailure;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.util.FileSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import org.changebound.study.engine.Engine;
import org.changebound.study.store.RunDirectory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets Logback up in code, so that the library's jar carries no logging configuration. */
public final class Logging {
  private static final FileSize MAX_LOG_SIZE = FileSize.valueOf("1MB");

  private static boolean silenced;

  private Logging() {}

  /** Silences Logback, unless another thread has got further than that. */
  static synchronized void setUp() {
    if (!silenced) {
      silence();
    }
  }

  /** Call before the engine or the store starts: Logback would otherwise write to stdout. */
  public static synchronized LoggerContext silence() {
    silenced = true;
    var context = (LoggerContext) LoggerFactory.getILoggerFactory();
    context.reset();
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.INFO);
    return context;
  }

  /** For work without a directory: silent, unless the traces of failures are asked for. */
  public static void withoutDirectory() {
    LoggerContext context = silence();
    if (ThisProcess.isTraceAsked()) {
      var appender = new ConsoleAppender<ILoggingEvent>();
      appender.setContext(context);
      appender.setTarget("System.err");
      appender.setEncoder(encoder(context));
      appender.start();
      context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    }
  }

  /** Logs to a run's directory, and passes on news of remote workers. */
  public static void toDirectory(Path directory, Consumer<String> clusterNews) {
    LoggerContext context = silence();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(rollingFile(context, directory));
    var relay =
        new AppenderBase<ILoggingEvent>() {
          @Override
          protected void append(ILoggingEvent event) {
            clusterNews.accept(event.getFormattedMessage());
          }
        };
    relay.setContext(context);
    relay.start();
    context.getLogger(Engine.CLUSTER_NEWS).addAppender(relay);
  }

  private static PatternLayoutEncoder encoder(LoggerContext context) {
    var encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setCharset(UTF_8);
    encoder.setPattern("%date{ISO8601} %-5level %logger{0}: %message%n%exception{20}");
    encoder.start();
    return encoder;
  }

  private static RollingFileAppender<ILoggingEvent> rollingFile(
      LoggerContext context, Path directory) {
    var appender = new RollingFileAppender<ILoggingEvent>();
    appender.setContext(context);
    appender.setFile(directory.resolve(RunDirectory.LOG).toString());
    appender.setEncoder(encoder(context));

    // Logback's own renaming takes a pattern, which a directory named with % or ) would break.
    var rolling =
        new RollingPolicyBase() {
          @Override
          public void rollover() {
            try {
              Files.move(
                  directory.resolve(RunDirectory.LOG),
                  directory.resolve(RunDirectory.OLDER_LOG),
                  StandardCopyOption.REPLACE_EXISTING);
            } catch (IOException e) {
              throw new RolloverFailure("cannot rotate the log", e);
            }
          }

          @Override
          public String getActiveFileName() {
            return getParentsRawFileProperty();
          }
        };
    rolling.setContext(context);
    rolling.setParent(appender);
    rolling.start();

    var trigger = new SizeBasedTriggeringPolicy<ILoggingEvent>();
    trigger.setContext(context);
    trigger.setMaxFileSize(MAX_LOG_SIZE);
    trigger.setCheckIncrement(ch.qos.logback.core.util.Duration.buildByMilliseconds(0));
    trigger.start();
    appender.setRollingPolicy(rolling);
    appender.setTriggeringPolicy(trigger);
    appender.start();
    return appender;
  }
}

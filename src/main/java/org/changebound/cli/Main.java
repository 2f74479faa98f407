package org.changebound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.changebound.process.ThisProcess.BAD_INPUT;
import static org.changebound.process.ThisProcess.FAILED;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.LocaleCheck;
import org.changebound.base.Resources;
import org.changebound.base.RunException;
import org.changebound.process.Interrupts;
import org.changebound.process.ThisProcess;
import org.changebound.process.WarmUp;
import org.changebound.text.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Results go to stdout; progress and errors to stderr. */
@Command(
    name = "changebound",
    description = "How precisely can abrupt changes in a Poisson rate be located?",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    sortSynopsis = false,
    usageHelpWidth = 100,
    footerHeading = "%nExample:%n",
    footer = {
      "  changebound run",
      "%nEach command has its own --help. Exit codes: 0 done, 1 failed, 2 bad input, 130 interrupted."
    })
public final class Main {

  // What a shell reports for any program whose reader has left.
  static final int BROKEN_PIPE = 141;

  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          BoundCommand.class,
          SegmentCommand.class,
          PlanCommand.class,
          StatusCommand.class,
          ReportCommand.class,
          AnswersCommand.class,
          SimulateCommand.class,
          ScoreCommand.class,
          WorkerCommand.class,
          KeysCommand.class);
  // These commands describe the others, and so need all of them set up.
  private static final List<Class<?>> ABOUT_COMMANDS =
      List.of(CompletionCommand.class, CommandLine.HelpCommand.class);

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"changebound " + Resources.version()};
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    ThisProcess.prepare();
    Interrupts.install();
    if (arguments.length > 0 && arguments[0].equals("run")) {
      WarmUp.start();
    }
    var out = new StandardOutput();
    PrintWriter err = writer(new FileOutputStream(FileDescriptor.err));
    Interrupts.exit(execute(writer(out), out::readerHasLeft, err, arguments));
  }

  /** Runs one command and returns its exit code. */
  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    return execute(out, () -> false, err, arguments);
  }

  private static int execute(
      PrintWriter out, BooleanSupplier readerHasLeft, PrintWriter err, String... arguments) {
    CommandLine line =
        withCommands(arguments)
            .setExpandAtFiles(false)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((fault, all) -> badUsage(fault, err))
            .setExecutionExceptionHandler((fault, command, parsed) -> failed(fault, err));
    try {
      if (arguments.length == 0) {
        line.usage(err);
        return BAD_INPUT;
      }
      Stream.of(arguments).forEach(argument -> LocaleCheck.requireIntact("an argument", argument));
      LocaleCheck.requireIntactWorkingDirectory();
      int code = line.execute(arguments);
      if (code != 0 || !out.checkError()) {
        return code;
      }
      return readerHasLeft.getAsBoolean()
          ? BROKEN_PIPE
          : failed(new RunException("cannot write to standard output: it is closed or full."), err);
    } catch (OutOfMemoryError | InputException e) {
      return failed(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Only the command that is named, if one is: setting up all takes a tenth of a second. */
  private static CommandLine withCommands(String... arguments) {
    var line = new CommandLine(new Main());
    COMMANDS.stream()
        .filter(
            command ->
                arguments.length > 0
                    && command.getAnnotation(Command.class).name().equals(arguments[0]))
        .findFirst()
        .map(Stream::<Class<?>>of)
        .orElseGet(() -> Stream.concat(COMMANDS.stream(), ABOUT_COMMANDS.stream()))
        .forEach(command -> line.addSubcommand(withFlags(new CommandLine(command))));
    return line;
  }

  private static CommandLine withFlags(CommandLine line) {
    if (line.getCommand() instanceof Subcommand command) {
      command.flags().forEach(flag -> line.getCommandSpec().addOption(flag.spec()));
    }
    return line;
  }

  private static int badUsage(ParameterException fault, PrintWriter err) {
    String message = String.valueOf(fault.getMessage()).replaceFirst("^Error: ", "");
    if (fault instanceof UnmatchedArgumentException unknown && !unknown.getUnmatched().isEmpty()) {
      var spec = fault.getCommandLine().getCommandSpec();
      Set<String> known =
          unknown.isUnknownOption() ? spec.optionsMap().keySet() : spec.subcommands().keySet();
      String word = unknown.getUnmatched().get(0);
      message =
          "unexpected '" + word + "'" + (known.isEmpty() ? "" : ". " + Text.suggest(word, known));
    }
    String command = fault.getCommandLine().getCommandSpec().qualifiedName();
    err.println(
        "error: "
            + Text.printable(message)
            + (message.matches("(?s).*[.?]") ? "" : ".")
            + " See '"
            + command
            + " --help'.");
    return BAD_INPUT;
  }

  private static int failed(Throwable fault, PrintWriter err) {
    Throwable cause = ThisProcess.unwrapped(fault);
    err.println("error: " + Text.printable(ErrorMessages.describe(cause)));
    ThisProcess.traceIfAsked(cause, err);
    return cause instanceof InputException ? BAD_INPUT : FAILED;
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
  }
}

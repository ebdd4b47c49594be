package dev.tiller.spark.internal.cli;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Suggestions;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.jspecify.annotations.Nullable;

/** What the arguments ask for. Of an option that is given twice, the later counts. */
final class Request {
  static final String HELP =
      """
      Tiller minimises or maximises an expectation under constraints.

      Usage:
        tiller solve PROBLEM [options]   Solves a problem file, and writes its results.
        tiller check PROBLEM [options]   Validates it, describes its data, and tests its gradients.
        tiller plan PROBLEM [options]    Prints the paper's budgets, steps and batch sizes.

      Options:
        --set KEY=VALUE            Overrides a key by its dotted path, such as solver.seed=1.
        --master URL               Runs on this Spark master, such as local[4] or spark://host:7077.
        --help, --version

      Options of solve:
        --out DIR                  The folder for the results. The default is out/<problem name>.
        --resume                   Goes on from the newest checkpoint, if there is one.
        --warm-start RESULT.json   Begins at an earlier answer.
        --run-id ID                The run's name in result.json.
        --quiet                    Shows no progress.

      Exit codes:
        0 optimal   1 failed   2 bad input   3 infeasible   4 unbounded   5 limit or stalled
        130, 143 interrupted
      """;

  private static final List<String> COMMANDS = List.of("solve", "check", "plan");
  private static final List<String> VALUED =
      List.of("set", "master", "out", "warm-start", "run-id");
  private static final List<String> FLAGS = List.of("resume", "quiet", "help", "version");
  private static final Set<String> OF_EVERY_COMMAND = Set.of("set", "master");

  private final CommandLine line;

  private Request(CommandLine line) {
    this.line = line;
  }

  /** Reads the arguments, or refuses them. */
  static Request parse(String... arguments) {
    Options options = new Options();
    VALUED.forEach(name -> options.addOption(null, name, true, null));
    FLAGS.forEach(name -> options.addOption(name.equals("help") ? "h" : null, name, false, null));
    DefaultParser parser =
        DefaultParser.builder()
            .setAllowPartialMatching(false)
            .setStripLeadingAndTrailingQuotes(false)
            .get();
    try {
      Request request = new Request(parser.parse(options, arguments));
      if (!request.has("help") && !request.has("version")) {
        request.check();
      }
      return request;
    } catch (UnrecognizedOptionException unknown) {
      List<String> known =
          Stream.concat(VALUED.stream(), FLAGS.stream()).map(name -> "--" + name).toList();
      String option = unknown.getOption().split("=", -1)[0];
      throw misuse(
          known.contains(option)
              ? option + " takes no value."
              : "there is no option "
                  + Faults.quote(option)
                  + "."
                  + Suggestions.didYouMean(option, known));
    } catch (MissingArgumentException bare) {
      throw misuse("--" + bare.getOption().getLongOpt() + " needs a value.");
    } catch (ParseException other) {
      throw misuse(other.getMessage() + ".");
    }
  }

  private void check() {
    List<String> words = line.getArgList();
    if (words.isEmpty() || !COMMANDS.contains(command())) {
      String hint = words.isEmpty() ? "" : Suggestions.didYouMean(command(), COMMANDS);
      throw misuse("begin with a command: solve, check or plan." + hint);
    }
    if (words.size() == 1 || problem().isBlank()) {
      throw misuse(command() + " needs a problem file.");
    }
    if (words.size() > 2) {
      throw misuse(
          command()
              + " takes one problem file, and "
              + Faults.quote(words.get(2))
              + " is one word too many. Put quotes around a value with spaces or wildcards.");
    }
    for (Option option : line.getOptions()) {
      if (!command().equals("solve") && !OF_EVERY_COMMAND.contains(option.getLongOpt())) {
        throw misuse("--" + option.getLongOpt() + " is an option of solve alone.");
      }
      // An empty value is nearly always a shell variable that was not set.
      if (option.hasArg() && option.getValue().isBlank()) {
        throw misuse(
            "the value of --"
                + option.getLongOpt()
                + " is empty. Give one, or leave the option out.");
      }
    }
  }

  private static BadInputException misuse(String message) {
    return new BadInputException(message + " See 'tiller --help'.");
  }

  String command() {
    return line.getArgList().get(0);
  }

  String problem() {
    return line.getArgList().get(1);
  }

  boolean has(String flag) {
    return line.hasOption(flag);
  }

  List<String> values(String option) {
    return has(option) ? List.of(line.getOptionValues(option)) : List.of();
  }

  @Nullable String value(String option) {
    return has(option) ? values(option).get(values(option).size() - 1) : null;
  }
}

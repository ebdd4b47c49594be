package dev.tiller.internal.problem;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Turns YAML into nodes that know their places. It works from the parser's events, so no tag can
 * construct an object, and the limits apply before anything large is built.
 */
final class YamlTree {
  static final String QUOTE_HINT =
      " If this is a formula, put the whole of it in single quotes: YAML gives a meaning of its own"
          + " to ': ' and ' #', to a leading [ ` \" or *, and to commas and brackets inside { }.";

  private static final Pattern STANDARD_TAG =
      Pattern.compile("tag:yaml\\.org,2002:(str|int|float|bool|null|seq|map)");

  /** An anchored node, with what each use of it adds to the totals. */
  private record Anchored(Node node, long values, long characters, int height) {}

  private final String origin;
  private final boolean numbered;
  private final SourceLines lines;
  private final ParserImpl parser;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int keys;
  private long values;
  private long characters;
  private int deepest;

  private YamlTree(String text, String origin, boolean numbered) {
    this.origin = origin;
    this.numbered = numbered;
    this.lines = new SourceLines(text);
    // One buffer for the whole text: refilling a small one is quadratic in the longest token.
    LoadSettings settings =
        LoadSettings.builder()
            .setBufferSize(text.length() + 2)
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();
    // JSON may be indented with tabs, and has none inside its strings.
    String yaml = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
    this.parser = new ParserImpl(settings, new StreamReader(settings, yaml));
  }

  /** Reads the one document of a file. */
  static Node ofFile(String text, String origin) {
    return new YamlTree(text, origin, true).read(text);
  }

  /** Reads the value of an option, whose origin has no lines. */
  static Node ofOption(String text, String origin) {
    return new YamlTree(text, origin, false).read(text);
  }

  private Node read(String text) {
    try {
      return document();
    } catch (MarkedYamlEngineException fault) {
      throw syntaxError(fault);
    } catch (ReaderException fault) {
      int at = Math.max(0, text.indexOf(fault.getCodePoint()));
      int line = (int) (text.substring(0, at) + ".").lines().count();
      throw new Place(origin, numbered ? line : 0, 0)
          .error(
              String.format(
                  Locale.ROOT,
                  "the character U+%04X cannot stand in a problem file. Is this a text file?",
                  fault.getCodePoint()));
    } catch (YamlEngineException | IllegalArgumentException fault) {
      throw Place.of(origin).error("this is not valid YAML: " + fault.getMessage() + ".");
    }
  }

  private Node document() {
    parser.next();
    if (parser.next().getEventId() == Event.ID.StreamEnd) {
      return new Node.Scalar(new Text("", Place.of(origin)), true);
    }
    Node root = node(0);
    parser.next();
    Event after = parser.next();
    if (after.getEventId() != Event.ID.StreamEnd) {
      throw place(after.getStartMark(), 0)
          .error("a second YAML document begins here. Keep one problem in a file.");
    }
    return root;
  }

  private Node node(int depth) {
    NodeEvent event = (NodeEvent) parser.next();
    Place place = place(event.getStartMark(), 0);
    if (event instanceof AliasEvent alias) {
      Anchored target = anchors.get(alias.getAlias().getValue());
      if (target == null) {
        throw place.error("YAML reads this as an alias, and no anchor has its name." + QUOTE_HINT);
      }
      count(target.values(), target.characters(), depth + target.height(), place);
      return target.node();
    }
    long valuesBefore = values;
    long charactersBefore = characters;
    int deepestBefore = deepest;
    deepest = 0;
    count(1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, depth, place);
    Node node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar)
            : collection((CollectionStartEvent) event, place, depth);
    if (event.getAnchor().isPresent()) {
      anchors.put(
          event.getAnchor().get().getValue(),
          new Anchored(
              node, values - valuesBefore, characters - charactersBefore, deepest - depth));
    }
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private void count(long moreValues, long moreCharacters, int depth, Place place) {
    values += moreValues;
    characters += moreCharacters;
    deepest = Math.max(deepest, depth);
    if (depth > Limits.PROBLEM_DEPTH) {
      throw place.error(
          "lists and mappings are nested more than "
              + Limits.PROBLEM_DEPTH
              + " deep."
              + QUOTE_HINT);
    }
    if (values > Limits.PROBLEM_VALUES || characters > Limits.PROBLEM_BYTES) {
      throw place.error(
          String.format(
              Locale.ROOT,
              "the problem has more than %,d values or %,d characters, with any aliases written out."
                  + " Keep tables in a data file.",
              Limits.PROBLEM_VALUES,
              Limits.PROBLEM_BYTES));
    }
  }

  private Node scalar(ScalarEvent event) {
    boolean quoted =
        event.getScalarStyle() == ScalarStyle.SINGLE_QUOTED
            || event.getScalarStyle() == ScalarStyle.DOUBLE_QUOTED;
    Place place = place(event.getStartMark(), quoted ? 1 : 0);
    refuseForeign(event.getTag(), place);
    int lastLine = event.getEndMark().orElseThrow().getLine() + 1;
    List<Text.Line> starts =
        numbered && lastLine > place.line()
            ? lines.startsIn(event.getValue(), place, lastLine)
            : List.of();
    return new Node.Scalar(
        new Text(event.getValue(), place, starts), event.isPlain() && event.getTag().isEmpty());
  }

  private Node collection(CollectionStartEvent start, Place place, int depth) {
    refuseForeign(start.getTag(), place);
    if (start.getEventId() == Event.ID.SequenceStart) {
      List<Node> items = new ArrayList<>();
      while (!parser.checkEvent(Event.ID.SequenceEnd)) {
        items.add(node(depth + 1));
      }
      parser.next();
      return new Node.Sequence(items, place);
    }
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Node key = node(depth + 1);
      if (!(key instanceof Node.Scalar name)) {
        throw key.place().error("a key must be a name, not a list or a mapping." + QUOTE_HINT);
      }
      if (++keys > Limits.PROBLEM_KEYS) {
        throw key.place()
            .error(
                String.format(
                    Locale.ROOT,
                    "the problem has more than %,d keys. Use vectors and matrices.",
                    Limits.PROBLEM_KEYS));
      }
      Node.Entry earlier =
          entries.put(name.text().value(), new Node.Entry(name.text(), node(depth + 1)));
      if (earlier != null) {
        throw name.place()
            .error(
                "the key "
                    + Faults.quote(name.text().value())
                    + " appears twice"
                    + (numbered ? ", first on line " + earlier.key().place().line() : "")
                    + ". Rename or remove one.");
      }
    }
    parser.next();
    return new Node.Mapping(entries, place);
  }

  private static void refuseForeign(Optional<String> tag, Place place) {
    if (tag.isPresent() && !STANDARD_TAG.matcher(tag.get()).matches()) {
      throw place.error(
          "YAML reads "
              + Faults.quote(tag.get())
              + " as a tag, and a problem file takes none. Remove it; in a formula, write 'not' for '!'.");
    }
  }

  private BadInputException syntaxError(MarkedYamlEngineException fault) {
    Optional<Mark> mark = fault.getProblemMark();
    int index = mark.map(Mark::getLine).orElse(0);
    String line = lines.line(index + 1);
    String opened =
        fault
            .getContextMark()
            .filter(start -> numbered && start.getLine() < index && fault.getContext() != null)
            .map(start -> " " + fault.getContext() + " from line " + (start.getLine() + 1))
            .orElse("");
    String hint =
        line.substring(0, line.length() - line.stripLeading().length()).contains("\t")
            ? " Indent with spaces, not tabs."
            : " Check the indentation and the brackets." + QUOTE_HINT;
    String message = "YAML cannot read this" + opened + ": " + fault.getProblem() + "." + hint;
    if (line.isBlank()) {
      return place(mark, 0).error(message);
    }
    int column = Math.min(mark.map(Mark::getColumn).orElse(0), line.length());
    return new Text(line, new Place(origin, numbered ? index + 1 : 0, 1)).error(column, message);
  }

  private Place place(Optional<Mark> mark, int shift) {
    return numbered && mark.isPresent()
        ? new Place(origin, mark.get().getLine() + 1, mark.get().getColumn() + 1 + shift)
        : Place.of(origin);
  }
}

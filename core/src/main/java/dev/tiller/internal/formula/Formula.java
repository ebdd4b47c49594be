package dev.tiller.internal.formula;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A formula that has been parsed, with the text that its errors point into. */
public record Formula(Text text, Syntax syntax) implements Serializable {
  /** Parses the text, or throws the error for its first fault. */
  public static Formula parse(Text text) {
    return new Formula(text, Parser.parse(text));
  }

  /** The error for a fault in one part. */
  public BadInputException error(Syntax part, String message) {
    return text.error(part.offset(), message);
  }

  /** Every mention of a name, in order. */
  public List<Mention> mentions() {
    List<Mention> found = new ArrayList<>();
    collect(syntax, found);
    return found;
  }

  private void collect(Syntax part, List<Mention> found) {
    Optional<Mention> textTest = textTest(part);
    if (textTest.isPresent()) {
      found.add(textTest.get());
    } else if (part instanceof Syntax.Name name) {
      found.add(new Mention(name.name(), null, text, name.offset()));
    } else {
      part.parts().forEach(inner -> collect(inner, found));
    }
  }

  /** The mention in {@code name == "text"} or {@code !=}, either way round, if the part is one. */
  public Optional<Mention> textTest(Syntax part) {
    if (part instanceof Syntax.Chain chain
        && Set.of("==", "!=").contains(chain.operators().get(0).symbol())) {
      for (int side = 0; side < 2; side++) {
        if (chain.parts().get(side) instanceof Syntax.Name name
            && chain.parts().get(1 - side) instanceof Syntax.Quoted quoted) {
          return Optional.of(new Mention(name.name(), quoted.value(), text, name.offset()));
        }
      }
    }
    return Optional.empty();
  }
}

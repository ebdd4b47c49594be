package dev.tiller.internal.data.cell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          12 | 12
          +.5 | 0.5
          5. | 5
          -1,5 | -1.5
          1,234,567 | 1234567
          1.234.567,25 | 1234567.25
          1,234.5 | 1234.5
          1 234,5 | 1234.5
          1'234.5 | 1234.5
          12,34,567 | 1234567
          0,125 | 0.125
          1,5E-3 | 0.0015
          1.234e3 | 1234
          12.3% | 0.123
          7,5 % | 0.075
          \u22122.5 | -2.5
          2.5e\u22121 | 0.25
          1\u202F000 | 1000
          \uFF0D\uFF15\uFF0E\uFF12 | -5.2
          TRUE | 1
          false | 0
          """)
  void readsNumbersAsPeopleWriteThem(String cell, double expected) {
    assertThat(new NumberParser(Decimals.USUAL).parse(cell)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "1e",
        "e5",
        "1.2.3",
        "1,23,4",
        "12 34",
        "0x10",
        "1d",
        "1f",
        "Infinity",
        "$5",
        "(5)",
        "5-",
        "2024-01-05",
        "01.02.2024",
        "1,234.5,6",
        "--1",
        "1%%",
        "12:30"
      })
  void refusesWhatIsNotANumber(String cell) {
    NumberParser parser = new NumberParser(Decimals.USUAL);
    assertThat(parser.parse(cell)).isNaN();
    assertThat(parser.parsePlain(cell.getBytes(UTF_8), 0, cell.length())).isNaN();
  }

  @Test
  void aDeclaredMarkSettlesDoubtAndRefusesTheOther() {
    NumberParser point = new NumberParser(new Decimals(Mark.POINT, true));
    NumberParser comma = new NumberParser(new Decimals(Mark.COMMA, true));
    assertThat(List.of(point.parse("1,234"), point.parse("1.234"))).containsExactly(1234.0, 1.234);
    assertThat(List.of(comma.parse("1,234"), comma.parse("1.234"))).containsExactly(1.234, 1234.0);
    assertThat(point.parse("1,5")).isNaN();
    assertThat(comma.parse("1.5")).isNaN();
  }

  @ParameterizedTest
  @EnumSource(Mark.class)
  void bothPathsRoundAsTheJdkDoesAndSeeTheSameSigns(Mark mark) {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String digits = Long.toString(random.nextLong(Long.MAX_VALUE) >> random.nextInt(63));
      int point = random.nextInt(digits.length() + 1);
      String plain =
          (random.nextBoolean() ? "-" : "")
              + digits.substring(0, point)
              + "."
              + digits.substring(point)
              + (random.nextInt(4) == 0 ? "e" + random.nextInt(-320, 280) : "");
      String cell = plain.replace('.', mark.symbol());
      NumberParser fast = new NumberParser(new Decimals(mark, false));
      NumberParser general = new NumberParser(new Decimals(mark, false));
      assertThat(fast.parsePlain(cell.getBytes(UTF_8), 0, cell.length()))
          .isEqualTo(Double.parseDouble(plain));
      assertThat(general.parse(cell)).isEqualTo(Double.parseDouble(plain));
      assertThat(fast.takeNews()).as(cell).isEqualTo(general.takeNews());
    }
  }
}

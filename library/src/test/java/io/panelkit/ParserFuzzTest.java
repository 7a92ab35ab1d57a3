package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.base.PanelException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Any text ends in a result or a {@link PanelException}. For a longer search, set the system
 * properties {@code fuzz.tries} and {@code fuzz.seed}.
 */
class ParserFuzzTest {
  private static final int TRIES = Integer.getInteger("fuzz.tries", 2_000);
  private static final List<String> COLUMNS =
      List.of("x", "x", "y", "t", "id", "date", "seen", "word", "q", "flag", "none", "`a b`");
  private static final List<String> VALUES =
      List.of(
          "0 1 2 -1 0.2 1e308 1e-320 99999999999999999999 . NA 'a' '' '2020-02-15' '2020-02-31' '2020Q2' '9999Q4' '0000-00-00'"
              .split(" ", -1));
  private static final List<String> OPERATORS =
      List.of("+ - * / % ^ == != < <= > >= & |".split(" ", -1));
  private static final List<String> PREFIXES =
      List.of("L. F. D. L2. D20. L0. LD. F999999. - !".split(" ", -1));
  private static final List<String> FUNCTIONS =
      List.of(
          "I log exp sqrt round missing asinh year quarter month mean sd sum count median first last min max mod group inlist cond inrange"
              .split(" ", -1));
  private static final List<String> NOISE =
      List.of("( ) , ' \" ` ~ : # = i. 2. L(0/2). ib2. \\ %s é \0 \ud83d 1e _n".split(" ", -1));

  private final Random random = new Random(Long.getLong("fuzz.seed", 1));
  private final List<Panel> panels = panels();

  @Test
  void anyExpressionIsComputedOrRefused() {
    int results = 0;
    for (int i = 0; i < TRIES; i++) {
      Panel p = any(panels);
      List<Function<String, Object>> uses =
          List.of(
              text -> p.with("v", text).table(),
              text -> p.where(text).rename("x", "new x").toString(),
              text -> p.keep(text).describe(),
              text -> p.by("word").with("v", text).statistics("v").toString(),
              text -> p.byUnit().collapse(text),
              text -> p.by(text).statistics("x").toString(),
              text -> p.tabulate(text, "flag").toString(),
              text -> p.transitions(text).toString(),
              text -> p.correlate(text, "x").toString(),
              text -> p.histogram(text));
      results += outcome(any(uses), damaged(expression(random.nextInt(4))));
    }
    assertThat(results).as("inputs that got past the parser").isGreaterThan(TRIES / 10);
  }

  @Test
  void anyFormulaIsFittedOrRefused() {
    int results = 0;
    for (int i = 0; i < TRIES; i++) {
      Panel p = any(panels);
      results +=
          outcome(text -> p.model(text).pooled(), damaged("y ~ " + terms(random.nextInt(4))));
    }
    assertThat(results).as("inputs that got past the parser").isGreaterThan(TRIES / 10);
  }

  @Test
  void longAndDeepInputsAreComputedOrRefused() {
    Panel p = panels.get(0);
    int results = 0;
    for (int times : new int[] {45, 99, 499, 20_000}) {
      for (String[] wrap :
          new String[][] {
            {"(", ")"},
            {"-", ""},
            {"L.", ""},
            {"x+", ""},
            {"x^", ""},
            {"log(", ")"},
            {"inlist(", ",1,2)"},
            {"inrange(", ",.,.)"},
            {"group(", ",x)"},
            {"mean(", ")"}
          }) {
        String text = wrap[0].repeat(times) + "x" + wrap[1].repeat(times);
        results += outcome(typed -> p.byUnit().with("v", typed), text);
        results += outcome(typed -> p.model("y ~ I(" + typed + ")").pooled(), text);
      }
    }
    assertThat(results).isPositive();
  }

  /** 1 for a result, and 0 for a refusal. */
  private static int outcome(Function<String, Object> use, String text) {
    try {
      assertThat(use.apply(text)).isNotNull();
      return 1;
    } catch (PanelException refusal) {
      return 0;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError fault) {
      throw new AssertionError(fault + " on: " + text, fault);
    }
  }

  private String expression(int depth) {
    if (depth <= 0) {
      return any(random.nextInt(3) == 0 ? VALUES : COLUMNS);
    }
    return switch (random.nextInt(6)) {
      case 0 -> any(PREFIXES) + expression(depth - 1);
      case 1, 2 -> "(" + expression(depth - 1) + any(OPERATORS) + expression(depth - 2) + ")";
      case 3, 4 -> any(FUNCTIONS) + "(" + expression(depth - 1) + ")";
      default ->
          any(FUNCTIONS.subList(FUNCTIONS.indexOf("min"), FUNCTIONS.size()))
              + "("
              + expression(depth - 1)
              + ("," + expression(depth - 2))
              + (random.nextBoolean() ? ")" : "," + expression(depth - 2) + ")");
    };
  }

  private String terms(int depth) {
    if (depth <= 0) {
      return any(COLUMNS);
    }
    return switch (random.nextInt(5)) {
      case 0 -> any(List.of("i.", "L.", "D.", "1.", "L(0/2).", "F(1/9).")) + terms(depth - 1);
      case 1 -> "I(" + expression(depth) + ")";
      case 2 -> "(" + terms(depth - 1) + ")^" + any(VALUES);
      default -> terms(depth - 1) + any(List.of("+", "+", ":", "*", "-")) + terms(depth - 1);
    };
  }

  /** One text in four loses a stretch, or gains a stray sign. */
  private String damaged(String text) {
    if (random.nextInt(4) > 0) {
      return text;
    }
    int from = random.nextInt(text.length() + 1);
    int to = Math.min(text.length(), from + random.nextInt(3));
    return damaged(
        text.substring(0, from) + (random.nextBoolean() ? any(NOISE) : "") + text.substring(to));
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** One simulated table with a column of each type, indexed in every way. */
  private static List<Panel> panels() {
    int[] rows = IntStream.range(0, 24).filter(row -> row % 11 != 3).toArray();
    Random noise = new Random(2);
    Table data =
        Table.create(
            IntColumn.create("id", IntStream.of(rows).map(row -> row % 4)),
            IntColumn.create("t", IntStream.of(rows).map(row -> row / 4)),
            DateColumn.create(
                "date", IntStream.of(rows).mapToObj(row -> LocalDate.of(2020, 1 + row / 4, 1))),
            DateTimeColumn.create(
                "seen",
                IntStream.of(rows).mapToObj(row -> LocalDateTime.of(2020, 2, 1 + row, row, 0))),
            StringColumn.create(
                "q",
                IntStream.of(rows).mapToObj(row -> (2020 + row / 16) + "Q" + (1 + row / 4 % 4))),
            StringColumn.create(
                "word", IntStream.of(rows).mapToObj(row -> "ab".substring(row % 3))),
            BooleanColumn.create("flag", IntStream.of(rows).mapToObj(row -> row % 5 == 0)),
            DoubleColumn.create("x", noise.doubles(rows.length, -2, 2)).setMissing(5),
            DoubleColumn.create("y", noise.doubles(rows.length)),
            DoubleColumn.create("a b", noise.doubles(rows.length)),
            DoubleColumn.create("none", rows.length));
    return List.of(
        Panel.of(data),
        Panel.of(data, "id", "date"),
        Panel.of(data, "id", "date").consecutive().where("t > 0"),
        Panel.of(data, "id", "q"),
        Panel.of(data, "word"),
        Panel.crossSection(data));
  }
}

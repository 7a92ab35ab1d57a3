package io.panelkit;

import static io.panelkit.DescribingDataTest.words;
import static io.panelkit.Refusals.refused;
import static io.panelkit.Tables.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Declaring a panel, and what it shows of itself. */
class PanelTest {
  private static final Panel WAGES = Panel.of(Datasets.named("wagepan"));

  @Test
  void aPanelShowsItsKeysItsSizeAndItsFirstRows() {
    Panel p = WAGES.with("latest", "hours + 0.5").where("year > 1980");
    assertThat(words(p))
        .contains("3,815 rows (of 4,360 rows)", "nr (545 units)", "year (7 periods, 1981 to 1987)")
        .contains("latest", "13 1981", "2320.5", "Rows where year > 1980");
    assertThat(words(p.by("union"))).contains("by union", "2 groups", "collapse(", "13 1981");
  }

  @Test
  void aUsersTextStaysTextInHtml() {
    Panel p = Panel.crossSection(Table.create(StringColumn.create("<i>", "<script>")));
    assertThat(List.of(p.toHtml(), p.by("<i>").toHtml(), p.tabulate("<i>").toHtml()))
        .allSatisfy(
            html -> assertThat(html).contains("&lt;script").doesNotContain("<script", "<i>"));
  }

  @Test
  void yearsInTheFirstColumnAreDoubted() {
    Table years = Tables.of("a b", row(1935, 1), row(1936, 1), row(1935, 2));
    Table quarters =
        Table.create(StringColumn.create("a", "2019Q4", "2020Q1"), IntColumn.create("b", 1, 1));
    for (Table data : List.of(years, quarters)) {
      assertThat(words(Panel.of(data).keep("b > 0"))).contains("Panel.of(data, \"b\", \"a\")");
      assertThat(words(Panel.of(data, "a", "b"))).doesNotContain("Panel.of");
    }
    assertThat(words(Panel.of(Tables.of("wave id", row(1, 7))))).contains("looks like the time");
    assertThat(words(Panel.of(Tables.of("a b", row(1935, 1980))))).doesNotContain("Panel.of");
    refused(
        () ->
            Panel.of(
                Table.create(
                    IntColumn.create("a", 1980, 1980), StringColumn.create("b", "Peru", "Chad"))),
        "Panel.of(data, \"b\", \"a\")");
  }

  @Test
  void everyNullArgumentIsRefusedByName() {
    Map<Class<?>, Object> valid =
        Map.of(
            String.class, "hours", String[].class, new String[] {"nr"}, Table.class, WAGES.table());
    for (Object target : List.of(WAGES, WAGES.byUnit())) {
      for (Method method : target.getClass().getMethods()) {
        Class<?>[] types = method.getParameterTypes();
        for (int p = 0; p < types.length && valid.containsKey(types[p]); p++) {
          Object[] arguments = Stream.of(types).map(valid::get).toArray();
          arguments[p] = null;
          assertRefusesNull(target, method, arguments);
          if (types[p] == String[].class) {
            arguments[p] = new String[] {null};
            assertRefusesNull(target, method, arguments);
          }
        }
      }
    }
  }

  private static void assertRefusesNull(Object target, Method method, Object[] arguments) {
    assertThatThrownBy(() -> method.invoke(target, arguments))
        .as(method.toString())
        .cause()
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("is null");
  }
}

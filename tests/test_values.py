"""A variable keeps its value until the user assigns to it, as in Python and R."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import NamedTuple

import pytest
from session import Session, session


@pytest.fixture(scope="module")
def kernel() -> Iterator[Session]:
    with session() as started:
        yield started


def run(kernel: Session, *cells: str) -> str:
    """Runs cells that must all succeed, and gives the notes that they print."""
    outcomes = [kernel.run(cell) for cell in cells]
    for cell, outcome in zip(cells, outcomes):
        assert outcome.status == "ok", f"{cell}\n{outcome.error}"
    return "".join(outcome.notes for outcome in outcomes)


def test_a_coefficient_outlives_the_fit_that_it_came_from(kernel: Session) -> None:
    run(
        kernel,
        'var m = Panel.of(Datasets.psid()).model("lwage ~ exp + exp^2 + wks");',
        'var f = m.within(); var b = f.coef("exp"); var first = f;',
        "var f = m.pooled();",
        'var f = "no fit at all"; var m = 0;',
    )
    # Stata's figure, from Cameron's slides.
    assert float(kernel.run("b").text) == pytest.approx(0.1137879, abs=5e-8)
    assert kernel.run('first.coef("exp") == b').text == "true"


def test_a_name_is_declared_from_its_own_old_value(kernel: Session) -> None:
    run(
        kernel,
        "var p = Datasets.psid();",
        "var p = Panel.of(p);",
        'var p = p.with("hours", "wks * 40");',
        'Panel p = p.where("t == 1");',
        'var p = p.model("lwage ~ hours").pooled();',
    )
    assert kernel.run("p.nobs()").text == "595"


@pytest.mark.parametrize(
    "failure",
    [
        "var kept = absent;",
        "int kept = 1 / 0;",
        'String kept = "a".substring(9);',
        "Absent kept;",
        "int kept = 5, other = 1 / 0;",
        'String kept = "a", other = absent;',
        "kept = absent;",
        'kept = "a".substring(9);',
        "var kept = ;",
    ],
)
def test_a_failed_statement_changes_nothing(kernel: Session, failure: str) -> None:
    run(kernel, "var kept = 7; var derived = kept + 1; IntSupplier reader = () -> kept;")
    assert kernel.run(failure).status == "error"
    assert kernel.run("List.of(kept, derived, reader.getAsInt())").text == "[7, 8, 7]"
    assert kernel.run("other").status == "error"


def test_an_interrupted_declaration_changes_nothing(kernel: Session) -> None:
    run(
        kernel,
        "var slow = 7;",
        'long nap() throws Exception { System.out.print("z"); Thread.sleep(600_000); return 0; }',
    )
    request = kernel.client.execute("var slow = nap();")
    next(m for m in kernel.published(request) if m["msg_type"] == "stream")
    kernel.manager.interrupt_kernel()
    assert kernel.outcome(request).error == "Interrupted."
    assert kernel.run("slow").text == "7"


def test_an_initializer_runs_once(kernel: Session) -> None:
    run(kernel, "int calls = 0; double next() { return ++calls; }")
    run(kernel, "var once = next();", "int once = 1;", "once = next();", "fresh = next();")
    assert kernel.run("List.of(calls, once, fresh)").text == "[3, 2.0, 3.0]"


def test_a_name_without_var_takes_any_value(kernel: Session) -> None:
    run(kernel, "free = null", 'free = "text"', "free = free.length()", "free = free + 0.5")
    assert kernel.run("free").text == "4.5"
    assert kernel.run("free = 1; free / 2").text == "0.5"
    assert not kernel.run("free = 3").of_type("execute_result")


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("double d = 0; d = 1; d / 2", "0.5"),
        ('List<String> l = new ArrayList<>(); l = new LinkedList<>(); l.add("a"); l', "[a]"),
        ("int[] row = {1, 2}, grid[] = {row, {3}}; grid[1][0] + row[1]", "5"),
        ("double sum = 3; double sum; sum", "0.0"),
        ("// why\nstatic final long big = 1 << 20 /* bytes */; // how\nbig", "1048576"),
        ("var o = new Object() { int n = 4; }; o.n", "4"),
        ("var mixed = List.of(1, 2.5); mixed.get(1).doubleValue()", "2.5"),
        ('var e = Map.of("a", List.of(1)).entrySet().iterator().next(); e.getValue()', "[1]"),
        ("Map<String, ? super int[]> w = new HashMap<>(); w.size()", "0"),
        ('var s = """\n  a; "b"\n  """; s.strip()', 'a; "b"'),
        ('var j = "a" + "b" + 1; j', "ab1"),
        ("char c = 'a'; byte small = 3; c + small", "100"),
        ("var año = switch (2) { case 1 -> 10; default -> 20; }; año", "20"),
        ("int u, v; u = v = 3; u + v", "6"),
        ("IntUnaryOperator g = n -> n < 2 ? 1 : n * g.applyAsInt(n - 1); g.applyAsInt(5)", "120"),
    ],
)
def test_plain_java_means_what_it_always_did(kernel: Session, cell: str, shown: str) -> None:
    assert [kernel.run(cell).text for _ in range(2)] == [shown, shown]


def test_methods_and_lambdas_read_a_name_as_it_is_now(kernel: Session) -> None:
    run(
        kernel,
        "var rate = 2; double scaled(double x) { return rate * x; }",
        "DoubleUnaryOperator direct = x -> rate * x, indirect = x -> scaled(x);",
    )
    all_three = "List.of(scaled(1), direct.applyAsDouble(1), indirect.applyAsDouble(1))"
    for change, value in (("var rate = 3;", 3.0), ("var rate = 0.5;", 0.5), ("rate = 4", 4.0)):
        assert run(kernel, change) == ""
        assert kernel.run(all_three).text == str([value] * 3)
    run(kernel, "double scaled(double x) { return -x; }")
    assert kernel.run(all_three).text == "[-1.0, 4.0, -1.0]"


def test_code_that_cannot_follow_a_new_type_keeps_working_and_says_so(kernel: Session) -> None:
    run(kernel, "var size = 2; IntSupplier twice = () -> 2 * size; var all = List.of(twice);")
    assert "twice still uses the earlier size" in run(kernel, 'var size = "large";')
    assert kernel.run("twice.getAsInt()").text == "4"


def test_values_outlive_a_change_to_their_record(kernel: Session) -> None:
    record = "record Firm(int staff) { int twice() { return 2 * staff; } }"
    run(kernel, record, "var firm = new Firm(3); List<Firm> firms = List.of(firm);")
    assert run(kernel, "import\njava.time.*;", "\n\n" + record) == ""
    assert kernel.run("firm.equals(new Firm(3))").text == "true"
    notes = run(kernel, "record Firm(int staff, String name) {}")
    assert "The earlier Firm is still the type of firm, firms" in notes
    assert kernel.run("firm").text == "Firm[staff=3]"
    assert kernel.run("firms.get(0).staff()").text == "3"
    run(kernel, "interface Firm<T> {}")
    assert kernel.run("firms").text == "[Firm[staff=3]]"


def test_a_failed_method_or_record_leaves_the_old_one(kernel: Session) -> None:
    run(kernel, "int one() { return 1; } record Pair(int a) {} var pair = new Pair(one());")
    for failure in ('int one() { return "1"; }', 'record Pair(int a) { static int b = ""; }'):
        assert kernel.run(failure).status == "error"
    assert kernel.run("pair.equals(new Pair(one()))").text == "true"


def test_an_import_that_makes_a_name_ambiguous_loses_nothing() -> None:
    with session() as kernel:
        run(kernel, "List<Integer> years = List.of(1982);", "import java.awt.*;")
        assert kernel.run("years.get(0)").text == "1982"


class Kind(NamedTuple):
    """A type of value. Each stands for one whole number, which `make` takes and `read` gives."""

    written: str
    make: str
    read: str


KINDS = [
    Kind("int", "{}", "{}"),
    Kind("double", "{} + 0.5", "(int) Math.floor({})"),
    Kind("String", '"n" + ({})', "Integer.parseInt({}.substring(1))"),
    Kind("List<Integer>", "List.of({})", "{}.get(0)"),
    Kind("int[]", "new int[] {{{}}}", "{}[0]"),
    Kind("Box", "new Box({})", "{}.n()"),
    Kind("IntSupplier", "constant({})", "{}.getAsInt()"),
    Kind("StaticFit", "fitOf({})", '(int) Math.round({}.coef("_cons"))'),
]
PRELUDE = """
record Box(int n) {}
IntSupplier constant(int n) { return () -> n; }
StaticFit fitOf(int n) {
  var y = DoubleColumn.create("y", n - 1.0, n + 1.0, n - 2.0, n + 2.0);
  var table = Table.create("simulated", IntColumn.create("id", 1, 1, 2, 2), y);
  return Panel.of(table, "id").model("y ~ 1").pooled();
}
"""
Values = dict[str, tuple[Kind, int]]


def statement(chance: random.Random, values: Values) -> tuple[str, bool]:
    """A random statement and whether it works. If it does, `values` takes its effect."""
    if chance.random() < 0.1:
        return chance.choice(["import java.time.*;", "record Box(int n) {}"]), True
    name, kind, number = chance.choice("abcd"), chance.choice(KINDS), chance.randrange(100)
    expression = str(number)
    for other in chance.sample(sorted(values), min(len(values), chance.randrange(3))):
        expression += " + " + values[other][0].read.format(other)
        number += values[other][1]
    fault = chance.choice([""] * 6 + [" + absent", ' + Integer.parseInt("x")'])
    declared = chance.choice(["var ", kind.written + " ", ""])
    if not fault:
        # Java stores a whole number in a double as a double.
        widened = not declared and kind == KINDS[0] and values.get(name, [0])[0] == KINDS[1]
        values[name] = (KINDS[1] if widened else kind, number)
    return f"{declared}{name} = {kind.make.format(expression + fault)};", not fault


@pytest.mark.parametrize("seed", range(3))
def test_random_cells_agree_with_a_plain_map(seed: int) -> None:
    chance = random.Random(seed)
    values: Values = {}
    cells: list[str] = []
    with session() as kernel:
        run(kernel, PRELUDE)
        for _ in range(40):
            lines, works = [], True
            for _ in range(chance.randint(1, 3)):
                # What follows a failure in the same cell must not run.
                line, fine = statement(chance, values if works else dict(values))
                lines.append(line)
                works = works and fine
            cells.append("\n".join(lines))
            story = "\n---\n".join(cells)
            assert (kernel.run(cells[-1]).status == "ok") == works, story
            reads = ", ".join(kind.read.format(name) for name, (kind, _) in values.items())
            expected = [number for _, number in values.values()]
            assert kernel.run(f"List.of({reads})").text == str(expected), story

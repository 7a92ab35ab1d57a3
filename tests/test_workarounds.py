"""IJava's faults, numbered as in Workarounds.java."""

import os
from pathlib import Path

from session import Session, session


def test_1_display_and_magics_reach_the_kernel(kernel: Session, tmp_path: Path) -> None:
    (shown,) = kernel.run('display("shown");').of_type("display_data")
    assert shown["data"]["text/plain"] == "shown"
    script = tmp_path / "script.jsh"
    script.write_text("int loaded = 40 + 2;")
    assert kernel.run(f"%load {script}\nloaded").text == "42"


def test_2_kernel_info_has_a_status_and_history_a_reply(kernel: Session) -> None:
    """test_protocol.py has the rest."""
    assert kernel.reply(kernel.client.kernel_info())["status"] == "ok"
    assert kernel.reply(kernel.client.history(hist_access_type="tail", n=5))["status"] == "ok"


def test_3_an_error_in_a_renderer_fails_only_its_cell(kernel: Session) -> None:
    outcome = kernel.run('(Displayable) () -> { throw new AssertionError("cannot draw"); }')
    assert outcome.status == "error"
    assert "java.lang.AssertionError: cannot draw" in outcome.error
    assert kernel.run("1 + 1").text == "2"


def test_4_run_all_stops_at_the_first_failure(kernel: Session) -> None:
    cells = ["int step = 1;", "int broken = 1 / 0;", "step = 2;", "step = 3;"]
    requests = [kernel.client.execute(cell) for cell in cells]
    completion = kernel.client.complete("ste")
    statuses = [kernel.outcome(request).status for request in requests]
    assert statuses == ["ok", "error", "aborted", "aborted"]
    assert "step" in kernel.reply(completion)["matches"]
    assert kernel.run("step").text == "1"


def test_4_a_cell_that_may_fail_stops_nothing(kernel: Session) -> None:
    failing = kernel.client.execute("1 / 0", stop_on_error=False)
    following = kernel.client.execute("2 + 2")
    assert kernel.outcome(failing).status == "error"
    assert kernel.outcome(following).text == "4"


def test_5_an_interrupt_waits_for_the_cell_to_stop(kernel: Session) -> None:
    kernel.run("boolean tidied = false;")
    request = kernel.start(
        "try { Thread.sleep(600_000); }"
        " catch (InterruptedException e) { Thread.sleep(300); tidied = true; }"
    )
    kernel.manager.interrupt_kernel()
    outcome = kernel.outcome(request)
    assert (outcome.reply["ename"], outcome.error) == ("CancellationException", "Interrupted.")
    assert kernel.run("tidied").text == "true"


def test_5_a_loop_that_ignores_the_interrupt_is_reported(kernel: Session) -> None:
    kernel.run("var release = new java.util.concurrent.Semaphore(0);")
    request = kernel.start("release.acquireUninterruptibly();")
    kernel.manager.interrupt_kernel()
    assert "goes on in the background" in kernel.outcome(request).error
    assert kernel.run("release.release(); 1 + 1").text == "2"


def test_6_accented_file_names_work_under_the_c_locale(tmp_path: Path) -> None:
    (tmp_path / "año.txt").write_text("García", encoding="utf-8")
    with session(cwd=tmp_path, env={**os.environ, "LANG": "C", "LC_ALL": "C"}) as kernel:
        assert kernel.run('new String(Files.readAllBytes(Path.of("año.txt")))').text == "García"


def test_7_shift_tab_works_at_the_end_of_a_cell(kernel: Session) -> None:
    for code in ("Datasets.named(", "Datasets.named"):
        found = kernel.reply(kernel.client.inspect(code))
        assert "named(String name)" in found["data"]["text/plain"]


def test_8_a_bare_value_is_freed(kernel: Session) -> None:
    kernel.run(
        "java.lang.ref.WeakReference<Object> watched;"
        "Object watch(Object o) { watched = new java.lang.ref.WeakReference<>(o); return o; }"
    )
    assert kernel.run("watch(new ArrayList<>(List.of(7)))").text == "[7]"
    assert kernel.run("System.gc(); watched.get() == null").text == "true"


def test_9_an_exception_keeps_its_class_and_cause(kernel: Session) -> None:
    outcome = kernel.run(
        'throw new IllegalStateException("outer", new java.io.IOException("inner"));'
    )
    assert outcome.reply["ename"] == "IllegalStateException"
    assert outcome.error.splitlines() == [
        "java.lang.IllegalStateException: outer",
        "Caused by: java.io.IOException: inner",
    ]


def test_10_every_channel_survives_a_full_heap() -> None:
    with session(env={**os.environ, "JAVA_TOOL_OPTIONS": "-Xmx300m"}) as kernel:
        kernel.run("var hoard = new LinkedList<long[]>();")
        assert "OutOfMemoryError" in kernel.run("while (true) hoard.add(new long[64]);").error
        assert kernel.run("hoard = null; 1 + 1").text == "2"
        request = kernel.start("Thread.sleep(600_000);")
        kernel.manager.interrupt_kernel()
        assert kernel.outcome(request).error == "Interrupted."


def test_11_a_final_display_prints_no_id(kernel: Session) -> None:
    outcome = kernel.run('display("shown");')
    assert len(outcome.of_type("display_data")) == 1
    assert not outcome.of_type("execute_result")

"""Talks to a real kernel over Jupyter's protocol."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from jupyter_client.manager import start_new_kernel

TIMEOUT = 120
Json = dict[str, Any]


@dataclass
class Outcome:
    """The reply to one cell, and all that was published for it."""

    reply: Json
    messages: list[Json]

    @property
    def status(self) -> str:
        return str(self.reply["status"])

    def of_type(self, *types: str) -> list[Json]:
        return [message["content"] for message in self.messages if message["msg_type"] in types]

    @property
    def result(self) -> Json:
        assert self.status == "ok", self.error
        (result,) = self.of_type("execute_result")
        return result

    @property
    def text(self) -> str:
        return str(self.result["data"]["text/plain"])

    @property
    def html(self) -> str:
        return str(self.result["data"]["text/html"])

    @property
    def notes(self) -> str:
        return "".join(s["text"] for s in self.of_type("stream") if s["name"] == "stderr")

    @property
    def error(self) -> str:
        return "\n".join(line for error in self.of_type("error") for line in error["traceback"])


class Session:
    def __init__(self, **options: Any) -> None:
        self.manager, self.client = start_new_kernel(
            startup_timeout=TIMEOUT, kernel_name="panelkit", **options
        )

    def run(self, code: str) -> Outcome:
        return self.outcome(self.client.execute(code))

    def published(self, request: str) -> Iterator[Json]:
        while True:
            message = self.client.get_iopub_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == request:
                if message["content"].get("execution_state") == "idle":
                    return
                yield message

    def reply(self, request: str) -> Json:
        while True:
            message = self.client.get_shell_msg(timeout=TIMEOUT)
            if message["parent_header"]["msg_id"] == request:
                return dict(message["content"])

    def outcome(self, request: str) -> Outcome:
        messages = list(self.published(request))
        return Outcome(self.reply(request), messages)

    def start(self, code: str) -> str:
        """Sends a cell, and waits until its code is about to run."""
        request: str = self.client.execute('{ System.out.print("started"); ' + code + " }")
        first = next(m for m in self.published(request) if m["msg_type"] in ("stream", "error"))
        assert first["msg_type"] == "stream", first["content"]
        return request

    def complete(self, code: str) -> Json:
        return self.reply(self.client.complete(code))


@contextmanager
def session(**options: Any) -> Iterator[Session]:
    started = Session(**options)
    try:
        yield started
    finally:
        started.client.stop_channels()
        started.manager.shutdown_kernel()

"""The solver's progress on standard error, once a run has proved to be a long one."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

PATIENCE = 3.0
"""Seconds of silence at the start."""


class _Progress(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.started, self.speaking, self.latest = time.monotonic(), False, "preparing the model"

    def emit(self, record: logging.LogRecord) -> None:
        self.latest = record.getMessage()
        if self.speaking:
            self.speak()

    def speak(self) -> None:
        self.speaking = True
        with suppress(OSError):  # a reader that has gone is no reason to lose the result
            sys.stderr.write(f"[{time.monotonic() - self.started:3.0f} s] {self.latest}\n")


@contextmanager
def progress() -> Iterator[None]:
    """Show what the logger "fembuckle" says. A timer breaks the silence, also within one long step."""
    logger, handler = logging.getLogger("fembuckle"), _Progress()
    level, timer = logger.level, threading.Timer(PATIENCE, handler.speak)
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        logger.removeHandler(handler)
        logger.setLevel(level)

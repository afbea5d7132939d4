"""Stopping the command line promptly, whatever it is in the middle of."""

from __future__ import annotations

import os
import signal
import socket
import threading
import time
from typing import NoReturn

_SECONDS_TO_TIDY_UP = 1.2


class Interrupted(BaseException):
    """Ctrl-C, or a request to terminate. Typer would turn a KeyboardInterrupt into status 130."""


def stop_on_signals() -> None:
    """Make SIGINT and SIGTERM raise `Interrupted`, and end the process if it lingers.

    Python runs no signal handler while LLVM compiles, so a thread ends the process after a short
    wait. That is safe, because a run can be resumed after being killed at any moment.
    """
    listener, speaker = socket.socketpair()
    speaker.setblocking(False)

    def interrupt(*_: object) -> NoReturn:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        raise Interrupted

    def watch(speaker: socket.socket) -> None:
        while listener.recv(1)[0] not in (signal.SIGINT, signal.SIGTERM):
            pass
        time.sleep(_SECONDS_TO_TIDY_UP)
        os.write(2, b"\ninterrupted\n")
        os._exit(1)

    signal.set_wakeup_fd(speaker.fileno())
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupt)
    # The thread is given the speaker only to keep it open.
    threading.Thread(target=watch, args=[speaker], daemon=True).start()

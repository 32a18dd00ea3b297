"""`mpe-audit serve`"""

from __future__ import annotations

import argparse
import os
import threading
import webbrowser
from contextlib import closing, suppress

from platformdirs import user_data_path

from auditor.cli.configuration import configure
from auditor.errors import UsageError
from auditor.render.phrases import printable
from auditor.review.desk.desk import Desk
from auditor.review.desk.web.server import listen, serve
from auditor.workers.pool import usable_cores


def run(arguments: argparse.Namespace) -> int:
    configuration, subject = configure(arguments), arguments.subject
    if subject and not os.path.exists(subject):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        raise UsageError(f"cannot open {subject}: no such file or folder")
    reviews = arguments.reviews or user_data_path("mpe-audit", appauthor=False) / "reviews"

    def announce(address: str) -> None:
        print(f"The review desk is at {address}")
        print(printable(f"Reviews are saved in {reviews}. Ctrl-C stops it."), flush=True)
        if not arguments.no_browser:  # in a thread: a browser may hold its caller until it is closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    with listen(arguments.port) as listener:
        desk = Desk(subject, reviews, configuration.settings, configuration.jobs or usable_cores())
        with closing(desk), suppress(KeyboardInterrupt):
            desk.open(configuration.include, configuration.exclude)
            serve(desk, listener, announce)
    return 0

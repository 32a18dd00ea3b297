"""Listen on the loopback interface until told to stop."""

from __future__ import annotations

import asyncio
import os
import secrets
import socket
from collections.abc import Callable

import uvicorn

from auditor.errors import UsageError
from auditor.review.desk.desk import Desk
from auditor.review.desk.web.guards import Guard
from auditor.review.desk.web.routes import application

_LOOPBACK = "127.0.0.1"
_SECONDS_TO_FINISH = 3


def listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise UsageError(f"the port is a number from 0 to 65535, not {port}")
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise UsageError(f"cannot listen on port {port}: {cause} (--port 0 takes a free one)") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each short answer waits 40 ms
    return listener


def serve(desk: Desk, listener: socket.socket, announce: Callable[[str], None]) -> None:
    """`announce` is given the address once it answers."""
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            announce(f"http://{_LOOPBACK}:{port}/?token={token}")

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await asyncio.to_thread(desk.close)  # or a request for a slow file would hold the exit
            await super().shutdown(sockets)

    configuration = uvicorn.Config(
        Guard(application(desk), port, token),
        ws="none",
        lifespan="off",
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    Server(configuration).run([listener])

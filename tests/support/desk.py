"""A review desk started as a user starts it, and a plain client for it."""

import http.client
import json
import re
import signal
import subprocess
from contextlib import closing
from urllib.parse import urlencode

from tests.support.archives import wait_for
from tests.support.command import COMMAND


class Desk:
    def __init__(self, reviews, *arguments, command=COMMAND):
        self.reviews = reviews
        self._command = [*command, "serve", "--no-browser", "--port", "0", "--reviews", reviews, *map(str, arguments)]
        self.start()

    def start(self):
        self.process = subprocess.Popen(self._command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        printed = re.search(r"http://127\.0\.0\.1:(\d+)/\?token=(\S+)", self.process.stdout.readline())
        assert printed, self.process.communicate()
        self.address, self.port, self.token = printed[0], int(printed[1]), printed[2]

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.send_signal(signal.SIGINT)
        try:
            errors = self.process.communicate(timeout=60)[1]
        finally:
            self.process.kill()
        assert (self.process.returncode, errors) == (0, "")

    def connect(self):
        return closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120))

    def ask(self, method, path, body=None, headers=None, **query):
        """The response, with its `body` read."""
        with self.connect() as connection:
            connection.request(method, f"{path}?{urlencode({'token': self.token} | query)}", body, headers or {})
            response = connection.getresponse()
            response.body = response.read()
        return response

    def get(self, path, **query):
        return _value(self.ask("GET", f"/api/{path}", **query))

    def post(self, path, **order):
        return _value(self.ask("POST", f"/api/{path}", json.dumps(order)))

    def drop(self, name, content):
        """The id of its first row."""
        return _value(
            self.ask("POST", "/api/files", content.encode() if isinstance(content, str) else content, name=name)
        )[0]

    def rows(self, **wanted):
        """Once all are audited."""
        wait_for(lambda: not self.get("progress")["waiting"])
        return self.get("queue", **wanted)["rows"]


def _value(response):
    assert response.status == 200, response.body
    return json.loads(response.body)

"""Talks to a language server over its standard streams, as an editor does."""

import json
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from bench.common import product

Message = dict[str, Any]

REFRESH = "workspace/inlayHint/refresh"
DIAGNOSTICS = "textDocument/publishDiagnostics"
CAPABILITIES = {
    "workspace": {"inlayHint": {"refreshSupport": True}},
    "textDocument": {
        "inlayHint": {"resolveSupport": {"properties": ["textEdits"]}},
        "publishDiagnostics": {"versionSupport": True},
    },
}
EVERYWHERE = {"start": {"line": 0, "character": 0}, "end": {"line": 10**7, "character": 0}}


class Server:
    def __init__(self, pid: int, requests: IO[bytes], replies: IO[bytes]) -> None:
        self.pid, self.requests, self.replies = pid, requests, replies
        self.last_id = 0
        self.refreshes = 0
        self.versions: dict[Path, int] = {}
        self.diagnostics: dict[str, list[Message]] = {}

    def send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.requests.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.requests.flush()

    def receive(self) -> Message:
        headers = dict(line.strip().lower().split(b": ", 1) for line in iter(self.next_line, b"\r\n"))
        message: Message = json.loads(self.replies.read(int(headers[b"content-length"])))
        method = message.get("method")
        if method and "id" in message:
            self.send(id=message["id"], result=None)
        self.refreshes += method == REFRESH
        if method == DIAGNOSTICS:
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        if method == "window/showMessage" or "error" in message:
            raise SystemExit(f"the server complains: {message}")
        return message

    def next_line(self) -> bytes:
        if line := self.replies.readline():
            return line
        raise SystemExit("the server has ended")

    def wait_for(self, is_wanted: Callable[[Message], bool]) -> Message:
        while not is_wanted(message := self.receive()):
            pass
        return message

    def ask(self, method: str, **params: object) -> Any:
        self.last_id += 1
        self.send(id=self.last_id, method=method, **({"params": params} if params else {}))
        return self.wait_for(lambda message: "method" not in message and message["id"] == self.last_id)["result"]

    def show(self, file: Path, text: str) -> None:
        """Opens the file with this text, or changes it to that."""
        version = self.versions[file] = self.versions.get(file, 0) + 1
        document = {"uri": file.as_uri(), "version": version}
        if version == 1:
            opened = {"textDocument": {**document, "languageId": "python", "text": text}}
            self.send(method="textDocument/didOpen", params=opened)
        else:
            changed = {"textDocument": document, "contentChanges": [{"text": text}]}
            self.send(method="textDocument/didChange", params=changed)

    def close(self, file: Path) -> None:
        del self.versions[file]
        self.send(method="textDocument/didClose", params={"textDocument": {"uri": file.as_uri()}})

    def settle(self) -> None:
        self.ask("typesat/settled")

    def hints(self, file: Path) -> list[tuple[int, int, str]]:
        hints = self.ask("textDocument/inlayHint", textDocument={"uri": file.as_uri()}, range=EVERYWHERE)
        return [(hint["position"]["line"], hint["position"]["character"], hint["label"]) for hint in hints]

    def megabytes(self) -> float:
        """Resident, of all its threads."""
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.pid)])) / 2**10


@contextmanager
def serving(folder: Path, command: Sequence[str | Path] = ()) -> Iterator[Server]:
    """typesat's server, unless `command` is another."""
    with subprocess.Popen(
        command or [*product.command(), "lsp"], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        assert process.stdin and process.stdout
        server = Server(process.pid, process.stdin, process.stdout)
        try:
            folders = [{"name": folder.name, "uri": folder.as_uri()}]
            server.ask(
                "initialize",
                processId=None,
                rootUri=folder.as_uri(),
                workspaceFolders=folders,
                capabilities=CAPABILITIES,
            )
            server.send(method="initialized", params={})
            yield server
        finally:
            process.terminate()

"""Serve a built site, so that its chapters can run in the browser."""

import argparse
import contextlib
import functools
import socket
import sys
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

# A browser refuses a module of the wrong type, and Windows may have these wrong in its registry.
TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
}
SITE = Path(__file__).resolve().parents[2] / "_build" / "html"


class Handler(SimpleHTTPRequestHandler):
    extensions_map = SimpleHTTPRequestHandler.extensions_map | TYPES

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # a tab was closed during a download
            super().handle()

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a new build shows at once
        super().end_headers()

    def log_message(self, *_: object) -> None:
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 256  # a whole class arrives at once
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py serve", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=SITE, help="default: _build/html")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")
    parser.add_argument("--room", action="store_true", help="let other computers connect")
    options = parser.parse_args()
    if not (options.folder / "index.html").is_file():
        sys.exit(f"There is no site in {options.folder}. Build one with `python run.py book`.")
    handler = functools.partial(Handler, directory=options.folder)
    try:
        server = Server(("" if options.room else "127.0.0.1", options.port), handler)
    except (OSError, OverflowError) as error:
        sys.exit(f"Port {options.port} cannot be used ({error}). Choose another with --port.")
    print(f"Open http://127.0.0.1:{server.server_port}/ in a browser. Ctrl+C stops the server.")
    if options.room:
        print(
            f"The room opens http://{socket.gethostname()}:{server.server_port}/, or the same "
            "with this computer's IP address.\nUse the same address each week: "
            "browsers keep a student's work under it."
        )
    sys.stdout.flush()
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


if __name__ == "__main__":
    main()

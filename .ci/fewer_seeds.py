"""A pytest plugin for the slow configurations: every property test runs, but on its first seeds alone."""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--seeds", type=int, required=True, help="Run the cases whose `seed` is below this.")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    kept = []
    dropped = []
    for item in items:
        seed = item.callspec.params.get("seed", 0) if hasattr(item, "callspec") else 0
        (kept if seed < config.getoption("seeds") else dropped).append(item)
    config.hook.pytest_deselected(items=dropped)
    items[:] = kept

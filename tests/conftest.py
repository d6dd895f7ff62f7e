import random
import secrets
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="run only the first case of each test, and no test that is marked slow",
    )
    parser.addoption(
        "--entropy",
        type=int,
        default=0,
        help="the seed behind all unseeded calls; the tests must pass with any",
    )


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--quick"):
        return
    first_cases = {}
    for item in items:
        if not item.get_closest_marker("slow"):
            first_cases.setdefault(item.function, item)
    config.hook.pytest_deselected(items=list(set(items) - set(first_cases.values())))
    items[:] = first_cases.values()


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    """In the checkout, a child process would import the sources and not what is installed."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _with_repeatable_entropy(request, monkeypatch):
    """Unseeded calls differ from each other as usual, but not from one test run to the next."""
    entropy = random.Random(f"{request.config.getoption('--entropy')} {request.node.name}")
    usual_seed = random.Random.seed

    def seed(generator, a=None, version=2):
        usual_seed(generator, entropy.getrandbits(64) if a is None else a, version)

    monkeypatch.setattr(random.Random, "seed", seed)
    monkeypatch.setattr(secrets, "randbits", entropy.getrandbits)
    random.seed(entropy.getrandbits(64))  # igraph draws from this one.


@pytest.fixture(scope="session")
def real_data():
    """The folder of public networks beside the checkout; a test that needs it skips without it."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public networks are not beside this checkout")
    return folder


@pytest.fixture(params=["igraph", "native"])
def engine(request):
    return request.param


# The defaults come first, for --quick.
@pytest.fixture(params=["leiden", "louvain", "anneal"])
def settings(request, engine):
    effort = {"effort": 0.02} if request.param == "anneal" else {}
    return {"method": request.param, "engine": engine, **effort}

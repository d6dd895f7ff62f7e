from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    """In the checkout, a child process would import the sources and not what is installed."""
    monkeypatch.chdir(tmp_path)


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


@pytest.fixture(params=["louvain", "leiden", "anneal"])
def settings(request, engine):
    effort = {"effort": 0.02} if request.param == "anneal" else {}
    return {"method": request.param, "engine": engine, **effort}

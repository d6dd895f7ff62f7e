from pathlib import Path

import pytest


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

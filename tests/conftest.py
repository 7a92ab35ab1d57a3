from collections.abc import Iterator

import pytest
from session import Session, session


@pytest.fixture(scope="session")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Session]:
    """A kernel shared by the tests that leave it as they found it."""
    with session(cwd=tmp_path_factory.mktemp("kernel")) as started:
        yield started

import pytest

import exactlp


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Save text or bytes, and return the path."""
    folder = tmp_path_factory.mktemp("saved")

    def save(content, name="model"):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return save


@pytest.fixture(scope="session")
def parsed(saved):
    """The model that some text or bytes spell."""
    return lambda content, **options: exactlp.read(saved(content), **options)

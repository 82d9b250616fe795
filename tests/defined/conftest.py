import pytest


@pytest.fixture
def calculus_file(tmp_path):
    """Saves the text of a calculus, and gives its path."""

    def save(text):
        (path := tmp_path / "mine.pl").write_text(text, "utf-8")
        return path

    return save

import pytest

from alncli.inputs import ReadOptions, file_source, parse_sources, read_file, read_pairing, streams


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file, and returns its path."""

    def save(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


@pytest.fixture
def read(save):
    """The records and the alphabet of a file with the given content."""

    def read(content, part="", **options):
        return read_file(file_source(save(content) + part), ReadOptions(**options))

    return read


@pytest.fixture
def pair():
    def pair(*arguments, strings=False, **options):
        return read_pairing(parse_sources(arguments, strings), ReadOptions(**options))

    return pair


@pytest.fixture
def chunk_size(monkeypatch):
    """Sets how many bytes are read at a time, so that small files cross many chunk borders."""
    return lambda size: monkeypatch.setattr(streams, "CHUNK_SIZE", size)

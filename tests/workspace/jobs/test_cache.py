"""The cache of results."""

from workspace.jobs.cache import ResultCache


def test_a_damaged_cache_entry_is_a_miss(workspace):
    workspace.cache.remember(("key",), lambda: "old")
    for path in (workspace.settings.data_dir / "cache").iterdir():
        path.write_bytes(path.read_bytes()[:6])
    assert workspace.cache.remember(("key",), lambda: "new") == "new"


def test_the_cache_keeps_to_its_size_and_trusts_nothing_altered(tmp_path):
    cache = ResultCache(tmp_path, 1_000_000, b"key")
    for number in range(60):
        cache.set(str(number), bytes(50_000))
    assert 800_000 < sum(path.stat().st_size for path in tmp_path.iterdir()) <= 1_000_000
    assert cache.get("0") is None
    assert cache.get("59") == bytes(50_000)
    assert ResultCache(tmp_path, 1, b"other").get("59") is None
    for path in tmp_path.iterdir():
        path.write_bytes(path.read_bytes()[:999] + b"\x01" + path.read_bytes()[1000:])
    assert cache.get("59") is None

"""Settings from the environment."""

import pytest

from analytics import InputError
from workspace.settings import Settings


def test_settings_come_from_the_environment(tmp_path):
    settings = Settings.from_environment(
        {"ANEMOSCOPE_DATA_DIR": str(tmp_path), "ANEMOSCOPE_MAX_FILE_MB": "5", "ANEMOSCOPE_DEMO": "0"}
    )
    assert settings.data_dir == tmp_path
    assert settings.limits.file_bytes == 5 * 2**20
    assert settings.demo is False
    with pytest.raises(InputError, match="ANEMOSCOPE_JOBS"):
        Settings.from_environment({"ANEMOSCOPE_JOBS": "many"})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ACCESS", "yes"),
        ("ACCESS", "proxy"),
        ("TRUSTED_PROXIES", "nginx"),
        ("URL_PREFIX", "/a b"),
        ("REDIS_URL", "s3cret"),
    ],
)
def test_a_bad_setting_is_refused(name, value):
    with pytest.raises(InputError, match=name) as refusal:
        Settings.from_environment({f"ANEMOSCOPE_{name}": value})
    assert "s3cret" not in str(refusal.value)

import pytest

from analytics import InputError
from analytics.options import from_text
from analytics.profiles import ProfileOptions


def test_text_becomes_typed_options():
    texts = {"clusters": "4", "heights": "40, 60.5\n80", "hub_height": "", "method": "dtw", "tab": "laws"}
    assert from_text(ProfileOptions, texts) == ProfileOptions(clusters=4, heights=(40, 60.5, 80), method="dtw")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("clusters", "2.5", "whole number"),
        ("min_speed", "nan", "not a number"),
        ("heights", "40,5 60", "decimals take a point"),
        ("method", "magic", "Use one of: ward"),
        ("latitude", "91", "from -90 to 90"),
    ],
)
def test_bad_text_gets_a_message(name, text, words):
    with pytest.raises(InputError, match=words):
        from_text(ProfileOptions, {name: text})

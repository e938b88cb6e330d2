import pytest

from analytics import wording
from tests.tables import utc


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (None, "since 9 June 2015"),
        (utc("2015-06-10"), "on 9 June 2015"),
        (utc("2015-06-15 07:00"), "from 9 to 15 June 2015"),
        (utc("2016-01-02"), "from 9 June 2015 to 1 January 2016"),
    ],
)
def test_periods_in_words(end, words):
    assert wording.period(utc("2015-06-09"), end) == words

import pytest

from analytics import InputError
from tests.tables import record, utc


def test_an_empty_period_says_where_the_data_is():
    with pytest.raises(InputError, match="on 1 January 2020"):
        record(cup=("speed", [1, 2])).between(utc("2021-01-01"), None)

"""The limit on failed sign-ins."""

from workspace.access.throttle import WINDOW_SECONDS, Throttle


def test_the_throttle_counts_by_address_and_forgets():
    now = [0.0]
    throttle = Throttle(lambda: now[0])
    assert [throttle.admits(f"name{number}", "here") for number in range(21)] == [True] * 20 + [False]
    now[0] += WINDOW_SECONDS + 1
    assert throttle.admits("name0", "here")

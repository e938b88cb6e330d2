from analytics.maths import circular


def test_wakes_show_as_deficits(farm, result):
    one, other = farm.layout.metres(["T01", "T02"])
    upwind = int(circular.sector_of(circular.from_components(*(one - other))[1], 36))
    assert result.deficits[0, upwind] > 10 > 3 > result.deficits[0, upwind - 18]

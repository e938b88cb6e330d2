from components.common import theme


def test_healthy_sensors_fade_only_when_there_are_many():
    names = [f"T{number}" for number in range(20)]
    assert theme.GREY not in theme.sensor_colours(names[:4], ["T1"]).values()
    colours = theme.sensor_colours(names, ["T1"])
    assert [name for name in colours if colours[name] != theme.GREY] == ["T1"]


def test_highlighted_sensors_never_share_a_colour():
    names = [f"T{number}" for number in range(100)]
    colours = theme.sensor_colours(names, ["T9", "T1", "T17", "T2"])
    assert len(set(colours.values()) - {theme.GREY}) == 4
    assert colours["T9"] == theme.sensor_colours(names, ["T9"])["T9"]

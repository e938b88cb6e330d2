"""The many names that SCADA systems give to a turbine's signals, respelled in words that the vocabulary has.

Only the part of a name that says what is measured is respelled. The rest stays, so that it can still name the turbine,
the blade or the statistic, or mark the column as a set point.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

# A word starts after anything but a letter, or at a capital in camel case.
_WORD_START = r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))"
_WORD_END = r"(?:(?![A-Za-z])|(?<=[a-z])(?=[A-Z]))"


def _phrase(*alternatives: str) -> re.Pattern[str]:
    """Return a pattern for phrases in any letter case, in which a space stands for any punctuation or none."""
    phrases = "|".join(alternatives).replace(" ", r"[\W_]*")
    return re.compile(rf"{_WORD_START}(?i:{phrases})")


#: Each phrase with its plain spelling. A group keeps the number of a blade or a vane that stands inside the phrase.
_PHRASES = {
    _phrase(r"(?:rotor )?(?:blade|blatt) ([123abc])? (?:angle|winkel)"): r" pitch \1 ",
    _phrase(
        r"pitch(?: (?:angle|ang|position|pos|winkel))?",
        r"bl pth ang(?: val)?",  # IEC 61400-25.
        r"angle (?:de )?(?:calage|pales?)",
        r"[aá]ngulo (?:de )?(?:paso|palas?)",
    ): " pitch ",
    _phrase(
        r"(?:rotor|rtr|rot|main shaft|low speed shaft|lss) (?:speed|spd|rpm|drehzahl|(?:rotation|rotational) speed)",
        r"(?:speed|rpm|drehzahl|vitesse|velocidad) (?:of |du |del )?rotor",
        r"hub rpm",
    ): " rotorspeed ",
    _phrase(r"(?:vane|windfahnen?) (\d)? (?:position|pos|angle|winkel|stellung)"): r" vaneangle \1 ",
    _phrase(
        r"(?:yaw|nacelle) (?:error|err|misalignment|misalign)(?: angle)?",
        r"yaw deviation",
        r"rel(?:ative)? wind angle",
        r"gier(?:winkel)?fehler|windrichtungsabweichung|schr(?:ä|ae|a)ganstr(?:ö|oe|o)mung",
        r"(?:position|angle) (?:de )?(?:la )?girouette",
    ): " vaneangle ",
    _phrase(r"rel(?:ative?)? (?:to|zur) (?:the )?(?:nacelle|gondel)", r"relativ(?![a-z])"): " relative ",
}
#: Words that add nothing beside one of the phrases. Elsewhere they may be part of a turbine's name.
_PADDING = re.compile(rf"{_WORD_START}(?i:actual|istwert|ist|collective|mittelwert|wrot|wyaw){_WORD_END}")
#: An angle that is called absolute is measured from north, whatever else its name says.
_FROM_NORTH = re.compile(rf"{_WORD_START}(?i:abs|absolute?|true){_WORD_END}")


@dataclass(frozen=True)
class _TagSet:
    """One SCADA system's tags, which mean what they do only in its own exports."""

    marks: tuple[str, ...]
    """Regular expressions that must each be found in some column's name."""
    spellings: Mapping[str, str]
    """Regular expressions for tags, each with its plain spelling. The first that is found counts."""
    unless: str = r"(?!)"
    """A regular expression that must be found in no column's name."""


# A tag is not part of a longer word, but a turbine's name may stand on either side of it.
_TAG = r"(?i)(?<![a-z])(?:{})(?![a-z])"
# Two letters are a tag only before the statistic or at the end of the name: "BA01_Ws_avg" is a turbine's wind speed.
_ENGIE_END = r"(?=[12]?[_ .]avg|$)"
_TAG_SETS = (
    # ENGIE, as at La Haute Borne. At a weather station Rs is sunshine, and beside Vb, Va is a voltage.
    _TagSet(
        marks=("ws", "p|ya|wa_avg|turbine"),
        unless="vb",
        spellings={f"ba{_ENGIE_END}": "pitch", f"va{_ENGIE_END}": "vane angle", f"rs{_ENGIE_END}": "rotor speed"},
    ),
    # Siemens.
    _TagSet(
        marks=("wtc",),
        spellings={
            "wtc_acwindsp": "wind speed",
            "wtc_(?:prwindsp|prianemo)": "wind speed 1",
            "wtc_(?:sewindsp|secanemo)": "wind speed 2",
            "wtc_actualwinddirection": "wind direction",
            "wtc_(?:sc)?yawpos": "nacelle position",
            "wtc_nacelpos": "nacelle position 2",
            "wtc_actpower": "power",
            "wtc_ambietmp": "ambient temperature",
            "wtc_pitcpos([abc])": r"pitch \1",
            "wtc_mainsrpm": "rotor speed",
        },
    ),
    # Vestas.
    _TagSet(marks=("grd_prod_pwr",), spellings={"grd_prod_pwr": "power"}),
    # Longyuan, as in the SDWPF data set.
    _TagSet(marks=("wspd", "ndir"), spellings={"ndir": "nacelle position", "pab": "pitch", "patv": "power"}),
)


def with_plain_phrases(name: str) -> str:
    """Return a name with each phrase for pitch, rotor speed or the vane's angle replaced by the vocabulary's word."""
    respelled = name
    for pattern, spelling in _PHRASES.items():
        respelled = pattern.sub(spelling, respelled)
    if respelled == name or ("vaneangle" in respelled and _FROM_NORTH.search(name)):
        return name
    return _PADDING.sub(" ", respelled).strip()


def with_plain_tags(column_names: Sequence[str]) -> list[str]:
    """Return a table's column names, with the tags of the SCADA system that it comes from in plain words."""
    header = "\n".join(column_names)
    spellings: dict[str, str] = {}
    for tag_set in _TAG_SETS:
        if all(_has_tag(header, mark) for mark in tag_set.marks) and not _has_tag(header, tag_set.unless):
            spellings.update(tag_set.spellings)
    return [_with_plain_tag(name, spellings) for name in column_names]


def _has_tag(text: str, tag: str) -> bool:
    return bool(re.search(_TAG.format(tag), text))


def _with_plain_tag(name: str, spellings: Mapping[str, str]) -> str:
    for tag, spelling in spellings.items():
        if _has_tag(name, tag):
            return re.sub(_TAG.format(tag), f" {spelling} ", name, count=1).strip()
    return name

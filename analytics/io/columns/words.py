"""Cuts a column's name into words and looks them up in the vocabulary.

This does not rely on letter case, so ``Spd80mNStd`` and ``SPD80MNSTD`` read alike.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from analytics.io.columns.vocabulary import (
    MEANING_OF_WORD,
    QUANTITY_LETTERS,
    STATISTICS,
    SUBJECT_MEANINGS,
    TURBINE_PREFIXES,
)

_LETTERS_OR_DIGITS = re.compile(r"[^\W\d_]+|\d+")
_CAMEL_CASE_PART = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^A-Z]+")
_NUMBER_FOLLOWS = re.compile(r"[ _-]?\d")
_LONGEST_WORD = max(map(len, MEANING_OF_WORD))


@dataclass(frozen=True)
class Word:
    """Where a word stands in a name, and what it means; None if the vocabulary does not have it."""

    start: int
    end: int
    meaning: str | None


def plain_name(name: str) -> str:
    """Return a name in lower case, with single spaces in place of punctuation."""
    return re.sub(r"[\W_]+", " ", name.casefold()).strip()


def fold(text: str) -> str:
    """Return the text in lower case without accents, character for character, so that positions still match."""
    return "".join(unicodedata.normalize("NFD", character)[0].lower()[0] for character in text)


def is_statistic(text: str) -> bool:
    """Return whether a text only names a statistic, such as ``Avg``."""
    return MEANING_OF_WORD.get(text.strip().lower()) in STATISTICS


def find_words(name: str, folded: str) -> list[Word]:
    """Return the words of a name. ``folded`` is the name after ``fold``, with spaces over any part to pass over."""
    words = []
    for run in _LETTERS_OR_DIGITS.finditer(folded):
        if _split_into_known(run[0]):
            words += _words_of_run(run[0], run.start())
            continue
        # Letter case is the last resort, for a run such as "AcWindSp" that is only partly known.
        for part in _CAMEL_CASE_PART.finditer(name[run.start() : run.end()]):
            words += _words_of_run(fold(part[0]), run.start() + part.start())
    return [
        replace(word, meaning=None) if _names_turbine(index, words, folded) else word
        for index, word in enumerate(words)
    ]


def unknown_text(name: str, words: Sequence[Word]) -> str:
    """Return the stretches of a name that have no known word in them, as they are written there."""
    stretches: list[slice] = []
    follows_unknown = False
    for word in words:
        is_unknown = word.meaning is None
        if is_unknown and follows_unknown:
            stretches[-1] = slice(stretches[-1].start, word.end)
        elif is_unknown:
            stretches.append(slice(word.start, word.end))
        follows_unknown = is_unknown
    return " ".join(name[stretch] for stretch in stretches)


def _words_of_run(run: str, start: int) -> list[Word]:
    """Return the known words that a run of letters is made of, or else the run as one unknown word."""
    known = _split_into_known(run)
    if known is None:
        return [Word(start, start + len(run), None)]
    words = []
    for text in known:
        words.append(Word(start, start + len(text), MEANING_OF_WORD[text]))
        start += len(text)
    return words


@lru_cache(maxsize=8192)
def _split_into_known(run: str, *, is_whole_run: bool = True) -> tuple[str, ...] | None:
    """Return a run of letters as known words, longest first, or None if it has anything else in it.

    A single letter counts only alone or before a statistic, as in "uavg". Otherwise almost any run would split.
    """
    if run in MEANING_OF_WORD and (is_whole_run or len(run) > 1):
        return (run,)
    for length in range(min(len(run) - 1, _LONGEST_WORD), 1, -1):
        if run[:length] in MEANING_OF_WORD:
            rest = _split_into_known(run[length:], is_whole_run=False)
            if rest:
                return (run[:length], *rest)
    if is_whole_run and run[0] in QUANTITY_LETTERS and is_statistic(run[1:]):
        return (run[0], run[1:])
    return None


def _names_turbine(index: int, words: Sequence[Word], folded: str) -> bool:
    """Return whether a known word is part of a turbine's name here, as in ``T1_speed`` or ``Turb01_u``.

    It is if a number follows it, and another word says what is measured.
    """
    word = words[index]
    if not _NUMBER_FOLLOWS.match(folded, word.end):
        return False
    if folded[word.start : word.end] in TURBINE_PREFIXES:
        later_meanings = {later.meaning for later in words[index + 1 :]}
        return bool(later_meanings & {*SUBJECT_MEANINGS, "wind", *QUANTITY_LETTERS})
    if word.meaning not in QUANTITY_LETTERS:
        return False
    has_subject = any(other.meaning in SUBJECT_MEANINGS for other in words)
    letter_count = sum(other.meaning in QUANTITY_LETTERS for other in words)
    return has_subject or (index == 0 and letter_count > 1)

"""What the reader has to tell the user about one file."""

from collections import Counter, defaultdict

from analytics import wording


class Remarks:
    """Collects notes and assumptions while one table is read. Stages add to it; none reads it.

    A note says what the reader noticed. An assumption says what it had to guess, and the user may have to correct.
    Remarks about columns are gathered under their template, so that forty columns make one sentence and not forty.
    """

    def __init__(self) -> None:
        self._notes: list[str] = []
        self._assumptions: list[str] = []
        self._column_notes: dict[str, Counter[str]] = defaultdict(Counter)
        self._column_assumptions: dict[str, list[str]] = defaultdict(list)

    def note(self, sentence: str) -> None:
        """Add a note."""
        self._notes.append(sentence)

    def assume(self, sentence: str) -> None:
        """Add an assumption."""
        self._assumptions.append(sentence)

    def note_values(self, template: str, column: str, count: int) -> None:
        """Add some of a column's values to a note whose template takes ``{values}`` and ``{columns}``."""
        if count:
            self._column_notes[template][column] += count

    def note_column(self, template: str, column: str) -> None:
        """Add a column to a note whose template takes ``{columns}``."""
        self._column_notes[template][column] += 1

    def assume_for_column(self, template: str, column: str) -> None:
        """Add a column to an assumption whose template takes ``{columns}``."""
        self._column_assumptions[template].append(column)

    def all_notes(self) -> tuple[str, ...]:
        """Return the notes as sentences, those about columns last."""
        sentences = list(self._notes)
        for template, counts in self._column_notes.items():
            values = wording.counted(counts.total(), "value")
            sentences.append(template.format(values=values, columns=wording.listed(counts)))
        return tuple(sentences)

    def all_assumptions(self) -> tuple[str, ...]:
        """Return the assumptions as sentences, those about columns last."""
        sentences = list(self._assumptions)
        for template, columns in self._column_assumptions.items():
            sentences.append(template.format(columns=wording.listed(columns)))
        return tuple(sentences)

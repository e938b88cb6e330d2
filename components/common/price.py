"""What energy is worth. The terminal uses this too, so it draws nothing."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import parse_number

_LONGEST_CURRENCY = 8  # Room for a code, a sign or a short word.


@dataclass(frozen=True)
class Price:
    """The price of one MWh. ``currency`` is the user's own text, and may be empty."""

    per_mwh: float
    currency: str = ""

    @property
    def in_words(self) -> str:
        """Such as ``62.5 EUR per MWh``."""
        return f"{self._with_currency(f'{self.per_mwh:,.10g}')} per MWh"

    def worth(self, energy_mwh: float) -> str:
        """Return what an energy is worth, to the two digits that the energy is known to: ``43,000 EUR``."""
        money = float(f"{energy_mwh * self.per_mwh:.2g}")
        return self._with_currency(f"{money:,.0f}")

    def _with_currency(self, amount: str) -> str:
        return f"{amount} {self.currency}".rstrip()


def price_of(per_mwh: float | None, currency: str) -> Price | None:
    """Return a stored site's price, or None if it has none."""
    return None if per_mwh is None else Price(per_mwh, currency)


def parse_price(text: str, currency: str) -> Price | None:
    """Return the price that a user wrote, or None for no text. Raises ``InputError`` if it cannot be a price."""
    if not text.strip():
        return None
    per_mwh = parse_number(text, "the price")
    if per_mwh <= 0:
        raise InputError("The price must be above zero.", "Give what one MWh earns on average, or leave it out.")
    currency = currency.strip()
    if len(currency) > _LONGEST_CURRENCY or not currency.isprintable():
        raise InputError(
            "That is not a currency.", f"Give a code or a sign of up to {_LONGEST_CURRENCY} letters, such as EUR or £."
        )
    return Price(per_mwh, currency)

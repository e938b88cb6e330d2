"""The one exception for problems with the user's input."""


class InputError(ValueError):
    """Something is wrong with a file or an option. The message says where, why and what to do."""

    def __init__(self, cause: str, remedy: str = "", *, file: str | None = None, may_pass: bool = False) -> None:
        """``may_pass`` says that the same request could work later, so the refusal is not an answer to keep."""
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.may_pass = may_pass

    def __str__(self) -> str:
        text = f"{self.cause} {self.remedy}".strip()
        return f"{self.file}: {text}" if self.file else text

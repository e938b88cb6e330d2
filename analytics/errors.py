"""The one exception for problems with the user's input."""


class InputError(ValueError):
    """Something is wrong with a file or an option. The message says where, why and what to do.

    Parameters
    ----------
    cause : str
        What is wrong, as a sentence for the user.
    remedy : str, optional
        What the user can do about it, as a sentence.
    file : str, optional
        The name of the file that has the problem. The message starts with it.
    may_pass : bool, default False
        True if the same request could work later, so that the refusal must not be kept as its answer.

    Attributes
    ----------
    cause, remedy, file, may_pass
        The arguments, as they were given.

    Examples
    --------
    >>> print(InputError("There is no time column.", "Add one.", file="mast.csv"))
    mast.csv: There is no time column. Add one.
    """

    def __init__(self, cause: str, remedy: str = "", *, file: str | None = None, may_pass: bool = False) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.may_pass = may_pass

    def __str__(self) -> str:
        text = f"{self.cause} {self.remedy}".strip()
        return f"{self.file}: {text}" if self.file else text

"""The one exception that a calculation raises."""


class CalculationError(ValueError):
    """The inputs have no result. `code` is stable for programs; the message is for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

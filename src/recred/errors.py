"""The errors that a user can cause, and so sees as a message without a traceback."""


class RecredError(Exception):
    """Something that the user can put right. The message says where, what, and what to do."""


class InputError(RecredError, ValueError):
    """A file, a setting or an array that cannot be used as it is."""


class ConvergenceError(RecredError, ArithmeticError):
    """An iteration stopped short of its solution, so there is no estimate to give."""


class OutputError(RecredError):
    """A result could not be written. Whatever stood in its place is untouched."""

"""The errors meant for users. Each message names the cause and the cure."""


class AdvisorError(Exception):
    """Base of every error that the app and the command line show as a plain message."""


class InputError(AdvisorError, ValueError):
    """A file, a name or a setting cannot be used."""


class StoreError(AdvisorError):
    """The store cannot be read or written. It is left as it was."""


class TrackerError(AdvisorError):
    """A tracker refused, failed, or answered with something other than issues."""

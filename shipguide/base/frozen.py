"""A quick changed copy of a frozen dataclass, for those of which a passage makes many thousands."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # so that the fields' names and types are checked
    from dataclasses import replace as copied
else:

    def copied(value, **changes):
        """As `dataclasses.replace`, in an eighth of the time. It runs no `__post_init__`, and copies what is cached."""
        new = object.__new__(type(value))
        new.__dict__.update(value.__dict__, **changes)
        return new


__all__ = ["copied"]

"""The version of what is stored. Every release must go on reading all the earlier ones."""

from stenella.errors import InputError

FORMAT = 1


def check_format(version: object, what: str) -> None:
    if version not in range(1, FORMAT + 1):
        raise InputError(
            f"{what} is in format {version}, but this stenella reads formats up to {FORMAT}. "
            "Install a newer stenella."
        )

"""Messages as the pages show them. Their readers have no command line, so advice about one is left out."""

import re

# A clause runs to the next stop, semicolon or line that is not between backticks.
_CLAUSE = re.compile(r"(?:^|[;.]? *\n *|[;.] +)(?:`[^`\n]*`|[^;.\n]|[;.](?! |\n))*")
_COMMAND = re.compile(r"`(?:elasp [a-z]+|(?:[a-z]+ )?--[a-z][^`]*)`|(?<= )--[a-z]{3}|(?P<quoted>`[^`\n]*`)")


def _names_a_command(clause: str) -> bool:
    return any(not each["quoted"] for each in _COMMAND.finditer(clause))


def for_the_page(message: str) -> str:
    """The first clause is the cause, and stays whatever text of the user's it holds."""
    cause, *others = (each[0] for each in _CLAUSE.finditer(message))
    return cause + "".join(each for each in others if not _names_a_command(each))

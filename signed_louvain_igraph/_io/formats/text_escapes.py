"""The escapes in the texts of GML and Pajek."""

import html
import re

# html.unescape alone would also change text without a semicolon, as in "R&ethics".
_CHARACTER_REFERENCE = re.compile(r"&#?\w{1,32};")


def unescaped(text: str) -> str:
    """Resolve references to characters, such as ``&amp;`` and ``&#235;``."""
    if "&" not in text:
        return text
    return _CHARACTER_REFERENCE.sub(lambda reference: html.unescape(reference[0]), text)

"""What the readers of GraphML and GEXF share."""

import re
from typing import Any

from .reader import refuse_entities


def xml_bytes(text: str) -> bytes:
    """Encode text for an XML parser, and refuse it if it declares entities."""
    # The declaration is dropped, because it may name another encoding than UTF-8.
    data = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode()
    refuse_entities(data)
    return data


def only_graph(graphs: list[Any]) -> Any:
    """The one graph element of a file. It is an error if there are more, or none."""
    if len(graphs) != 1:
        held = "several or nested graphs; save one flat graph alone" if graphs else "no graph"
        raise ValueError(f"the file holds {held}")
    return graphs[0]

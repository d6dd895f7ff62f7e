"""Choose among the networks of a file that holds several: the option `network`."""

from .._core.messages import Keyword, Message
from .._core.remarks import Argument, listing
from .cells.fields import select
from .formats.networks import Networks
from .formats.registry import Content
from .options import LayerArgument, ReadOptions, is_selector


def choose_network(
    content: Content,
    wanted: str | int | None = None,
    excluded: object = None,
    *,
    keep_stack: bool = False,
) -> Content:
    """Open the network that is wanted, or the only likely one; else return those that are likely.

    Networks may be nested, as when an archive holds a file of several matrices. `wanted` then
    applies to the first level that offers a choice or has that name. `excluded` may name a member
    that is no network, such as a matrix of p-values. With `keep_stack`, a stack of one matrix is
    not opened.
    """
    while isinstance(content, Networks):
        members = content.members
        likely = [
            name
            for name in content.likely or members
            if not is_selector(excluded) or name != excluded
        ]
        if wanted is not None and (len(likely) > 1 or wanted in members):
            choices = likely if wanted not in members else list(members)
            content, wanted = members[choices[select("network", wanted, choices)]](), None
        elif len(likely) == 1 and not (keep_stack and content.is_stack and wanted is None):
            content = members[likely[0]]()
        else:
            return Networks(content.kind, {name: members[name] for name in likely})
    if wanted is not None and str(wanted) != "1":
        raise ValueError(
            Message(Keyword("network", wanted), " is not there: the file holds one network")
        )
    return content


def several_networks_error(networks: Networks, options: ReadOptions) -> ValueError:
    """The error for a call that needs one network and is left with several."""
    cause = f"the file holds several {networks.kind} ({listing(list(networks.members))}); "
    one = Message("pass ", Argument("network"), " for one of them, or ")
    layers = Message("use ", LayerArgument("read_layers"), " for all")
    signs = Message("; to add some up by name, pass ", Argument("signs"))
    is_named = not all(map(str.isdecimal, networks.members))
    return ValueError(
        Message(cause, one if options.network is None else "", layers, signs if is_named else "")
    )

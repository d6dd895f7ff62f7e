"""Explains the failure to import the sources of a clone that has not been compiled."""

from importlib.util import find_spec

if find_spec("._sums", __package__) is None:
    raise ImportError(
        "signed_louvain_igraph was imported from a source folder whose kernels are not compiled; "
        "start Python in another folder, or run: pip install --editable ."
    )

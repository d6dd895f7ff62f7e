"""Everything between a public call and the search: settings, seeds, threads and progress.

An entry point such as `find_partition`, or a method of the `Optimiser`, makes a `Runner`
(runner.py) from its settings (settings.py). It gives that and its partitions to
`improve_partitions` (improve.py), which runs the search or hands the work to leidenalg
(handover.py).

    settings_columns.py   the columns of the table of settings
    search_settings.py    turns the settings into the `Settings` that the search reads
    keywords.py           the settings as typed keywords
    jobs.py               spreads runs over threads or an executor
    progress.py           the bar and the callback
    optimiser.py          `Optimiser`, with profile.py for `resolution_profile`
"""

from .optimiser import Optimiser
from .progress import Progress

# Pickles of release 0.1.0 look for the Optimiser here.
__all__ = ["Optimiser", "Progress"]

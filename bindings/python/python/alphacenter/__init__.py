"""Places facilities that may fail.

It opens p sites so that the *radius* is least: the largest sum, over all customers, of the
distances to their alpha nearest open sites.

>>> import alphacenter
>>> costs = [[2, 7, 9], [6, 1, 8], [9, 5, 3]]  # a row for each customer
>>> plan = alphacenter.solve(costs, p=2, alpha=1)
>>> plan.status, plan.radius, plan.open
('optimal', 5.0, [0, 1])
>>> alphacenter.repair(costs, plan, failed=[1]).open
[0, 2]

Every function takes its data as an array, a DataFrame, or the path of a file that the
`alphacenter` command reads. Its keywords are that command's flags.
"""

from ._functions import evaluate, repair, solve, sweep, verify
from ._messages import InputWarning
from ._native import VERSION as __version__
from ._plan import Plan
from ._results import Findings, Sweep, SweepEntry

__all__ = [
    "Findings",
    "InputWarning",
    "Plan",
    "Sweep",
    "SweepEntry",
    "__version__",
    "evaluate",
    "repair",
    "solve",
    "sweep",
    "verify",
]

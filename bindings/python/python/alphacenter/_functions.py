"""The five functions."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, Unpack

import numpy

from . import _native, _plan_file
from ._call import Call, calling
from ._files import is_path
from ._keywords import checked, whole_number
from ._messages import warn
from ._origin import EarlierPlan
from ._plan import Plan
from ._results import Findings, Sweep
from ._types import (
    EvaluateKeywords,
    FilePath,
    Labels,
    Progress,
    RepairKeywords,
    SolveKeywords,
    SweepKeywords,
    Table,
    VerifyKeywords,
)

_SAVERS: dict[str, Callable[[Plan, FilePath], None]] = {
    "out": Plan.save,
    "certificate": Plan.save_certificate,
    "assignments": Plan.save_assignments,
    "report": Plan.save_report,
    "geojson": Plan.save_geojson,
}


def solve(
    data: Table,
    p: int | None = None,
    *,
    progress: Progress | None = None,
    **options: Unpack[SolveKeywords],
) -> Plan:
    """Finds the p sites of least radius, and proves it.

    It releases the GIL. Ctrl-C raises `KeyboardInterrupt`.

    Args:
        data: A matrix with a row for each customer and a column for each site, as an array or a
            DataFrame. NaN and inf are no route. Or a DataFrame of pairs, points or edges; or an
            array of coordinates, with `metric`; or the path of a file.
        p: How many sites to open. With `radius` in its place, the fewest that meet that radius.
        progress: Called with the best radius so far, or None, and the lower bound, whenever they
            change and about ten times a second. A true result ends the search with its best plan.
        **options: The flags of `alphacenter solve`. Among them are `alpha` (2), the sites to `keep`
            and to `exclude`, the customers to `ignore`, the percentage of the demand to `serve`,
            `best_effort`, `time_limit` (60 seconds) and `threads`. `sites` and `customers` add
            coordinates and demand. `certificate=True` keeps a proof for `verify`.

    Returns:
        The best plan found. Having none is no error: see its `status`.

    Raises:
        ValueError: If the data or an option is bad, or the data can be read in several ways.
        OSError: If a file cannot be read or written.
    """
    keywords = checked("solve", SolveKeywords.__annotations__, options, p=p)
    if "p" in keywords and "radius" in keywords:
        raise ValueError("give p or radius, but not both")
    with calling(data, keywords) as call:
        return _plan(call, _native.solve, progress)


def repair(
    data: Table,
    plan: Plan | FilePath | None = None,
    *,
    open: Labels | None = None,
    failed: Labels | None = None,
    restored: Labels | None = None,
    max_moves: int | Literal["any"] | None = None,
    p: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[RepairKeywords],
) -> Plan:
    """Finds the best plan after sites fail or come back, with the fewest moves.

    Args:
        data: As for `solve`. It is read as it was for `plan`.
        plan: A result, or the path of a plan file. It also gives the options and earlier failures.
        open: The open sites, in place of `plan`.
        failed: Sites that are down, besides those that the plan lists.
        restored: Sites that work again.
        max_moves: How many working sites may close, or "any". By default none, or as many as `p`
            and the kept sites force.
        p: How many sites to open, if not as many as before.
        progress: As for `solve`.
        **options: The flags of `alphacenter repair`, which replace the plan's.
    """
    is_free = isinstance(max_moves, str) and max_moves == "any"
    named = {"open": open, "failed": failed, "restored": restored, "p": p}
    named["max_moves"] = None if is_free else max_moves
    keywords = checked("repair", RepairKeywords.__annotations__, options, **named)
    _refuse_assignment(keywords)
    with calling(data, keywords, _earlier(plan, open)) as call:
        if is_free:
            call.fields["failures"]["max_moves"] = "any"
        return _plan(call, _native.repair, progress)


def evaluate(
    data: Table,
    plan: Plan | FilePath | None = None,
    *,
    open: Labels | None = None,
    failed: Labels | None = None,
    **options: Unpack[EvaluateKeywords],
) -> Plan:
    """Scores a given plan. `to_dict()["what_if"]` then has what each site's failure would do.

    Args:
        data: As for `solve`. It is read as it was for `plan`.
        plan: A result, or the path of a plan file.
        open: The open sites, in place of `plan`.
        failed: Score the plan without these sites.
        **options: The flags of `alphacenter evaluate`.
    """
    known = EvaluateKeywords.__annotations__
    keywords = checked("evaluate", known, options, open=open, failed=failed)
    with calling(data, keywords, _earlier(plan, open)) as call:
        return _plan(call, _native.evaluate, None)


def sweep(
    data: Table,
    p: range | tuple[int, int],
    *,
    progress: Progress | None = None,
    **options: Unpack[SweepKeywords],
) -> Sweep:
    """Finds the least radius for each number of sites, within one time limit.

    Args:
        data: As for `solve`.
        p: The numbers to try: `range(3, 9)`, or the first and the last as `(3, 8)`.
        progress: As for `solve`.
        **options: The flags of `alphacenter sweep`.
    """
    first, last = _ends(p)
    keywords = checked("sweep", SweepKeywords.__annotations__, options, p=first, last_p=last)
    _refuse_assignment(keywords)
    with calling(data, keywords) as call:
        result = Sweep(call.run(_native.sweep, progress), call.origin)
    if "report" in call.outputs:
        result.save_report(call.outputs["report"])
    return result


def verify(
    data: Table,
    plan: Plan | FilePath,
    *,
    certificate: FilePath | None = None,
    **options: Unpack[VerifyKeywords],
) -> Findings:
    """Checks what a plan claims against the data, without trusting the solver.

    Args:
        data: As for `solve`. It is read as it was for `plan`.
        plan: A result, or the path of a plan file.
        certificate: The path of a proof of the lower bound. A result's own is used by default.
        **options: The flags of `alphacenter verify`.
    """
    keywords = checked("verify", VerifyKeywords.__annotations__, options)
    with calling(data, keywords, _earlier(plan, None)) as call:
        own = plan._answer.certificate() if isinstance(plan, Plan) else None
        if certificate is None and own is not None:
            certificate = call.scratch.path("certificate", "the certificate")
            certificate.write_bytes(own)
        if certificate is not None:
            if not is_path(certificate):
                raise ValueError(f"certificate must be a path, not {certificate!r}")
            call.fields["certificate"] = os.fspath(certificate)
        return Findings(call.run(_native.verify))


def _plan(
    call: Call, function: Callable[..., _native.PlanAnswer], progress: Progress | None
) -> Plan:
    certificate = call.fields.pop("certificate", False)
    certificate = bool(certificate) if isinstance(certificate, numpy.bool_) else certificate
    call.fields["wants_certificate"] = certificate is not False
    if not isinstance(certificate, bool):
        call.outputs["certificate"] = certificate
    call.fields["wants_coordinates"] = "geojson" in call.outputs
    plan = Plan(call.run(function, progress), call.origin)
    if error := plan._document["rounding_error"]:
        warn(f"the status is for rounded distances, which can move the radius by {error}")
    for name, save in _SAVERS.items():
        if name in call.outputs:
            save(plan, call.outputs[name])
    return plan


def _earlier(plan: object, open: object) -> EarlierPlan | None:
    if (plan is None) == (open is None):
        raise ValueError("give either a plan, or its sites as open=")
    if isinstance(plan, Plan):
        return plan._as_earlier()
    if is_path(plan):
        return EarlierPlan(_plan_file.read(plan), path=Path(plan))
    if plan is not None:
        raise ValueError("plan must be a result or a path; give a list of sites as open=")
    return None


def _ends(p: object) -> tuple[int, int]:
    if isinstance(p, range) and p.step == 1:
        p = (p.start, p.stop - 1)
    if isinstance(p, tuple) and len(p) == 2:
        first, last = (whole_number("p", end) for end in p)
        if first <= last:
            return first, last
    raise ValueError("p must be a range such as range(3, 9), or its ends such as (3, 8)")


def _refuse_assignment(keywords: dict[str, Any]) -> None:
    if keywords.get("method") == "assignment":
        raise ValueError("method='assignment' is only for solve")

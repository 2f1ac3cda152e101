"""The results of one model under several codes."""

from collections.abc import Sequence
from statistics import fmean

from pieli.checks.aids.compare.difference import percent_from, strength_utilisation
from pieli.model.comparison import ComparedElement, ComparedModel, Totals, Verdict
from pieli.model.results import Element, Results, Status

_STATUSES: tuple[Status, ...] = ("pass", "fail", "not_checked")


def compare_results(runs: Sequence[Results]) -> ComparedModel:
    """Steel is summed over the elements that pass under every code, so that like is set against like."""
    by_key = {run.code: {element.key: element for element in run.elements} for run in runs}
    in_scope = [element for element in runs[0].elements if element.status != "out_of_scope"]
    elements = tuple(
        ComparedElement(
            global_id=first.global_id,
            name=first.name,
            storey=first.storey,
            kind=first.kind,
            verdicts={code: _verdict(found[first.key], first) for code, found in by_key.items()},
        )
        for first in in_scope
    )
    common = [element for element in elements if all(v.status == "pass" for v in element.verdicts.values())]
    shared = set.intersection(*(set(run.assumptions) for run in runs))
    base = _masses(common, runs[0].code)
    return ComparedModel(
        project=runs[0].project or ", ".join(runs[0].files),
        passing_under_all=len(common),
        totals={run.code: _totals(run, common, base, shared) for run in runs},
        elements=elements,
    )


def _steel(element: Element) -> float | None:
    return round(sum(bars.mass_kg for bars in element.bars), 1) if element.status == "pass" else None


def _verdict(element: Element, base: Element) -> Verdict:
    checks = [check for part in element.parts for check in part.checks]
    return Verdict(
        status=element.status,
        utilisation=strength_utilisation(checks),
        fails_detailing=any(check.detailing and not check.holds for check in checks),
        steel_kg=_steel(element),
        steel_difference_percent=percent_from(_steel(base), _steel(element)),
        reason=element.reason,
    )


def _masses(elements: Sequence[ComparedElement], code: str) -> dict[str, float]:
    masses: dict[str, float] = {}
    for element in elements:
        masses[element.kind] = masses.get(element.kind, 0.0) + (element.verdicts[code].steel_kg or 0.0)
    return {kind: round(mass, 1) for kind, mass in (*masses.items(), ("all", sum(masses.values())))}


def _totals(
    run: Results, common: Sequence[ComparedElement], base: dict[str, float], shared: set[str]
) -> Totals:
    masses = _masses(common, run.code)
    built = [element.specification for element in run.elements if element.specification]
    utilisations = [element.verdicts[run.code].utilisation or 0.0 for element in common]
    differences = {kind: percent_from(base[kind], mass) for kind, mass in masses.items()}
    return Totals(
        counts={status: run.count(status) for status in _STATUSES},
        concrete=tuple(sorted({specification.concrete for specification in built})),
        steel=tuple(sorted({specification.steel for specification in built})),
        steel_kg=masses,
        steel_difference_percent={
            kind: percent for kind, percent in differences.items() if percent is not None
        },
        mean_utilisation=round(fmean(utilisations), 3) if utilisations else None,
        assumptions=tuple(sentence for sentence in run.assumptions if sentence not in shared),
        unconfirmed=run.unconfirmed,
    )

"""The words and figures of a verification, alike in the terminal, the report and the docs."""

from collections import Counter
from collections.abc import Iterable

from ...studies.verdicts import AGREEMENT
from ...studies.verification.findings import Row, Section

VERDICTS = {
    "agrees": (
        f"Within {AGREEMENT:.1%}, which is what three figures can hold, plus the rounding of the printed "
        "value and our error estimate. Where a source states its own accuracy, that replaces the "
        f"{AGREEMENT:.1%}."
    ),
    "conservative": "Further off, on the safe side: a lower strength, or a greater size needed.",
    "unconservative": "Further off, on the unsafe side.",
    "misprint": (
        "Further off, and doing the source's own formula or method again closes four fifths of the gap. "
        "The slip may be in the arithmetic, the print or the scan, and may be on either side."
    ),
}


def figure(value: float) -> str:
    """Five significant figures, without an exponent."""
    return f"{value:,.0f}" if value >= 1e4 else f"{value:#.5g}"


def error(row: Row) -> str:
    return f"{row.ours.error:.0e}".replace("e-0", "e-") if row.ours.error else "exact"


def difference(row: Row) -> str:
    return "0.0%" if abs(row.difference) < 5e-4 else f"{row.difference:+.1%}".replace("-", "−")


def verdict(row: Row) -> str:
    return "misprint, unsafe" if row.verdict == "misprint" and row.unsafe else row.verdict


def recomputed(row: Row) -> str:
    """Empty where it would only repeat our value."""
    return "" if row.recomputed in (None, row.ours.value) else figure(row.recomputed or 0)


def has_recomputed(section: Section) -> bool:
    return any(map(recomputed, section.rows))


def heading(place: str) -> str:
    return place[0].upper() + place[1:]


def failure(row: Row) -> str:
    ours, check = row.ours, row.ours.check
    if not (check and ours.contradicted):
        return f"{row.place}, {row.item}: our value did not converge."
    return (
        f"{row.place}, {row.item}: we get {ours.value:.8g} ± {ours.error:.0e}, against "
        f"{check.value:.8g} ± {check.uncertainty:.0e} ({check.basis})."
    )


def tally(sections: Iterable[Section]) -> dict[str, int]:
    counts: Counter[str] = Counter(row.verdict for section in sections for row in section.rows)
    return dict.fromkeys(VERDICTS, 0) | counts


def checked(sections: Iterable[Section]) -> str:
    """What the exit status rests on."""
    sections = list(sections)
    count = sum(bool(row.ours.check) for section in sections for row in section.rows)
    if failures := sum(len(section.failures) for section in sections):
        return f"FAILED: {failures} of our own values did not converge, or contradict an independent one."
    if not count:
        return "These rows are plain arithmetic, and need no finite elements."
    return f"All {count} of our values that have an exact or independently converged counterpart match it."

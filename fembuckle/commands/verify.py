"""Recompute the formulas and tables of five publications, and judge each printed value."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..studies.verification.findings import Section, Topic

FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "topic",
        nargs="?",
        metavar="TOPIC",
        help="one source (way, naca, steel, textbook or lecture) or one topic; all by default",
    )
    parser.add_argument("--list", action="store_true", help="list the topics, and compute nothing")
    parser.add_argument("--json", action="store_true", help="print one JSON object instead of the tables")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write a report with the charts")


def run(args: argparse.Namespace) -> int:
    from rich.console import Console

    from ..output.files import check_output, replacing
    from ..output.verification.record import to_record
    from ..output.verification.terminal import show
    from ..studies.verification.running import choose

    topics = choose(args.topic)
    if args.list:
        for topic in topics:
            print(f"{topic.name:23}{topic.source.name}: {topic.title}")
        return 0
    if args.report:
        check_output(args.report, "--report", (".html", ".htm"))
    sections = _compute(topics, charts=bool(args.report))
    if args.json:
        print(json.dumps(to_record(sections), indent=2))
    else:
        show(sections, Console())
    if args.report:
        from ..output.verification.page import to_html

        with replacing(args.report) as path:
            path.write_text(to_html(sections), encoding="utf-8")
    return FAILED if any(section.failures for section in sections) else 0


def _compute(topics: "list[Topic]", charts: bool) -> "list[Section]":
    from rich.console import Console
    from rich.progress import track

    from ..studies.verification.running import in_order, verify

    console = Console(stderr=True)
    finished = verify(topics, charts)
    return in_order(
        list(
            track(
                finished,
                "Verifying",
                len(topics),
                console=console,
                transient=True,
                disable=not console.is_terminal,
            )
        )
    )

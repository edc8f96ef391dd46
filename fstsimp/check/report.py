"""Findings as the command line prints them."""

import json
from dataclasses import asdict

from fstsimp.check.checker import Finding

JSON_VERSION = 1


def json_line(finding: Finding) -> str:
    return json.dumps({"version": JSON_VERSION, **asdict(finding)}) + "\n"


def paragraph(finding: Finding, unit: str) -> str:
    """A finding for people, who count each `unit` from 1. It is empty if all is well."""
    if not finding.problems:
        return ""
    lines = [f"{unit} {finding.index + 1}", f"  - {finding.source}"]
    lines += [f"  + {finding.rewrite}"] if finding.rewrite else []
    lines += [
        f"  {problem.kind}" + ("" if problem.kind == "lost-sentence" else f": {problem.text}")
        for problem in finding.problems
    ]
    return "\n".join(lines) + "\n\n"

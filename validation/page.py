"""Writes the page of results."""

import math
from pathlib import Path

import plots
from checks import Check, Results

PAGE = Path(__file__).with_name("page.md.in")


def number(value: float) -> str:
    if math.isnan(value):
        return "none got there"
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def table(checks: list[Check]) -> str:
    lines = ["| Species | Quantity | At | Ours | Mark | Use |", "|---|---|---|---|---|---|"]
    for check in checks:
        least, most = check.allowed
        mark = f"at least {number(least)}" if math.isinf(most) else f"{number(least)} to {number(most)}"
        ours = number(check.value) if check.passes else f"**{number(check.value)}**"
        use = "fitting" if check.was_fitted else "checking"
        lines.append(f"| {check.species} | {check.quantity} | {check.place} | {ours} | {mark} | {use} |")
    return "\n".join(lines)


def describe_stands(results: Results) -> str:
    sentences = []
    for stands, colour in ((results.stands, "blue"), (results.other_stands, "green")):
        if stands:
            layout = stands[0].layout
            trees = layout.rows ** 2
            sentences.append(f"Each {colour} line is a plot of {trees} trees, {layout.spacing:g} m apart.")
    return " ".join(sentences)


def write(folder: Path, all_results: list[Results], checks: list[Check]) -> None:
    def tally(was_fitted: bool) -> str:
        verdicts = [check.passes for check in checks if check.was_fitted == was_fitted]
        return f"{verdicts.count(True)} | {verdicts.count(False)}"

    (folder / "images").mkdir(parents=True, exist_ok=True)
    in_stands = [results for results in all_results if results.stands] or all_results
    plots.save_sheet(folder / "images/validation-alone.png", plots.ALONE, all_results)
    plots.save_sheet(folder / "images/validation-stands.png", plots.IN_STANDS, in_stands)
    misses = [check for check in checks if not check.passes]
    (folder / "validation.md").write_text(PAGE.read_text(encoding="utf-8").format(
        fitted=tally(True), kept=tally(False), misses=table(misses) if misses else "None.",
        seeds=len(all_results[0].lives), stands=describe_stands(in_stands[0]), table=table(checks)),
        encoding="utf-8")

"""Writes the page of results."""

import math
from pathlib import Path

import plots
from checks import Check, Results

PAGE = """\
# Validation of the measured trees

`scripts/validate-trees` grows the [measured species](measured-trees.md), and writes this page.
In the plots, orange is what has been measured on real trees, and the thin lines are ours.

| Figures | Met | Missed |
|---|---|---|
| Used in fitting | {fitted} |
| Kept for checking only | {kept} |

**Only the second row is a validation.** The species' parameters were adjusted until they met the figures of the
first, though with other seeds than are used here. The rest played no part in that: dry mass, the young apple
trees, leaf area index, and everything about the stands at the closer spacing.

## Misses

{misses}

## Trees alone

![Height, crown width, diameter, leaf area and volume of trees alone](images/validation-alone.png)

Each line is one of {seeds} seeds. Diameters are at breast height.

| Quantity | Source | Mark |
|---|---|---|
| Height and crown width | Park and street trees. The dark bar is their middle half, and the pale bar \
nine tenths. | Our median is in the dark bar, and nine seeds of ten are in the pale one |
| Diameter by age | The mean tree of yield class I. No table was found for trees in the open. | 1 to 3 times it |
| Leaf area | Equations for leaf mass, times the middle of the published areas for a kilogram | The factor \
that covers 90% of trees: 2.8 for birch, and 2.3 for the conifers, which we also use for oak and beech |
| Wood volume | The yield tables' mean tree of that diameter. Ours includes its twigs. | Within 30% |
| Dry mass | Equations for all that is above the ground | Within a factor of 1.5 |
| Young apple trees | 45 orchard trees in their fourth year. Their units and age are inferred. | Within the \
range of nine tenths |

## Stands

![Height by age, and stems by diameter, of unthinned stands](images/validation-stands.png)

{stands} No forester thins them, and the plots' edges wrap round.
They grow for up to 100 years, and at most 20 past the end of their yield table: our birch stands break up soon after 80.

| Quantity | Source | Mark |
|---|---|---|
| Top height | Yield tables. It is the mean of the 100 thickest trees in a hectare; for birch, the tables give \
the mean of all. | Within the range of the yield classes |
| Height over that alone | Forest plots, whose trees are 1.6 to 2.5 times as tall as park trees of their \
diameter | At least 1.4 |
| Slope of self-thinning | Reineke's is -1.605. Ours is fitted to log stems against log diameter, from when a \
tenth have died. | -1.4 to -1.9 |
| Density index | Stems × (diameter / 25 cm)^1.605, at its greatest in real stands. Ours is the median over \
the same years. | Within 30%; for oak, whose sources disagree, 410 to 820 |
| Leaf area index | Published stands, or yield tables with the equations for leaf mass | Within their range, or \
25% of a single figure |

## Sources

| Figures | From |
|---|---|
| Park and street trees | OpenBARD, by Joseph Fennell (2024): 15,357 surveyed trees in the United Kingdom, less \
the dead and poor ones. Many values are whole metres, and some rows have under 20 trees. |
| Yield tables | NW-FVA, as published in et.nwfva by Robert Nuske, Kai Staupendahl and Matthias Albert. For \
birch, Schwappach's, from ForestElementsR. |
| Greatest density | The 3-PG parameters of Forrester and others (2021), from r3PG, and Jüttner's table for oak |
| Leaf mass and area | BAAD, for birch, spruce and pine; medfate, for oak and beech; r3PG and traits4models |
| Leaf area index | Spruce: Bolstad and Gower (1990), at second hand. Beech: Journal of Forestry Research (2020). |
| Dry mass | Forrester and others (2017), from allodb |
| Young apple trees | GAFAM, by Christophe Pradal and Francesco Reyes, doi:10.5281/zenodo.14253433 |

## All checks

{table}
"""


def number(value: float) -> str:
    return "none got there" if math.isnan(value) else f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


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
            sentences.append(f"Each {colour} line is a plot of {layout.rows ** 2} trees, {layout.spacing:g} m "
                             "apart.")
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
    (folder / "validation.md").write_text(PAGE.format(
        fitted=tally(True), kept=tally(False), misses=table(misses) if misses else "None.",
        seeds=len(all_results[0].lives), stands=describe_stands(in_stands[0]), table=table(checks)))

"""Holds the measured species to published figures, and writes the manual's page of the results."""

import argparse
import math
import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import page
from checks import Results, all_checks
from figures import SPECIES, Species
from trials import Layout, Life, Nursery, Stand, Tree

ROOT = Path(__file__).resolve().parent.parent
AGES_ALONE = [2, 4, *range(7, 30, 3), *range(30, 60, 5), *range(60, 201, 10)]
AGES_IN_STANDS = [10, *range(15, 50, 5), *range(50, 101, 10)]
YEARS_PAST_TABLE = 20


@dataclass(frozen=True)
class Plan:
    seeds: range
    largest: float  # The greatest diameter at which a tree alone is checked
    oldest: int
    stand_seeds: range
    layout: Layout
    other_layout: Layout | None


# The second layout was not used in fitting.
FULL = Plan(range(101, 121), math.inf, 100, range(101, 103), Layout(9, 2.2, 100), Layout(10, 1.5, 60))
SHORT = Plan(range(1, 4), 20, 30, range(1, 2), Layout(4, 2.2, 30), None)
# The short form only guards the fit. It leaves out what takes more seeds or years to judge.
NEED_MORE = ("Height, m", "Crown width, m", "Height over", "Slope", "Density index")


def grow(nursery: Nursery, all_species: list[Species], plan: Plan) -> list[Results]:
    def grow_alone(species: Species, seed: int) -> Life:
        largest = min(plan.largest, max(species.open_grown))
        oldest = min(plan.oldest, max(species.yields, default=0))

        def is_done(tree: Tree) -> bool:
            return tree.diameter > largest and tree.age >= oldest

        return nursery.grow_alone(species.name, seed, AGES_ALONE, is_done)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        def stands(species: Species, layout: Layout | None, seeds: range) -> list[Future[Stand]]:
            if not layout or not species.yields:
                return []
            # Birch is past self-thinning at 100: its stands break up.
            layout = replace(layout, years=min(layout.years, max(species.yields) + YEARS_PAST_TABLE))
            return [pool.submit(nursery.grow_stand, species.name, seed, layout, AGES_IN_STANDS)
                    for seed in seeds]

        jobs = [(species, stands(species, plan.layout, plan.stand_seeds),
                 stands(species, plan.other_layout, plan.stand_seeds[:1]),
                 [pool.submit(grow_alone, species, seed) for seed in plan.seeds]) for species in all_species]
        return [Results(species, [job.result() for job in lives], [job.result() for job in usual],
                        [job.result() for job in other]) for species, usual, other, lives in jobs]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="young trees and three seeds, in under a minute")
    parser.add_argument("--species", action="append", choices=[species.name for species in SPECIES],
                        help="one to check (repeatable; default: all)")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE",
                        help="a parameter to change (repeatable)")
    parser.add_argument("--out", type=Path, help="the folder for the page (default: docs, for a full run)")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    arguments = parser.parse_args()
    plan = SHORT if arguments.short else FULL
    chosen = [species for species in SPECIES if not arguments.species or species.name in arguments.species]
    try:
        results = grow(Nursery(arguments.build / "bin/meristem", arguments.set), chosen, plan)
    except RuntimeError as error:
        sys.exit(str(error))
    checks = [check for result in results for check in all_checks(result, plan.largest, plan.oldest)]
    if arguments.short:
        checks = [check for check in checks if check.was_fitted and not check.quantity.startswith(NEED_MORE)]
    print(page.table(checks))
    is_whole = not (arguments.short or arguments.species or arguments.set)
    if folder := arguments.out or (ROOT / "docs" if is_whole else None):
        page.write(folder, results, checks)
    return 0 if all(check.passes for check in checks) else 1


if __name__ == "__main__":
    sys.exit(main())

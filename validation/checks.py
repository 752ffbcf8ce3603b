"""Sets grown trees beside the published figures."""

import math
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import figures
from figures import Range, Species
from trials import Life, Stand, Tree

VOLUME_TOLERANCE = 0.3
MASS_FACTOR = 1.5
LEAST_HEIGHT_RATIO = 1.4
SHARE_WITHIN_BAND = 0.9
TABLE_DIAMETERS = (10, 20, 40)


@dataclass(frozen=True)
class Results:
    species: Species
    lives: list[Life]
    stands: list[Stand]  # At the spacing that the species was fitted at
    other_stands: list[Stand]

    def alone_at(self, diameter: float) -> list[Tree]:
        return [tree for life in self.lives if (tree := life.at_diameter(diameter))]


@dataclass(frozen=True)
class Check:
    species: str
    quantity: str
    place: str
    value: float  # NaN if no tree got there
    allowed: Range
    was_fitted: bool

    @property
    def passes(self) -> bool:
        return self.allowed[0] <= self.value <= self.allowed[1]


def median_of(values: list[float]) -> float:
    return statistics.median(values) if values else math.nan


def expected_leaf_area(species: Species, diameter: float) -> float:
    assert species.leaf_mass
    return species.leaf_mass.at(diameter) * species.area_for_leaf_mass


def thinning_slope(stands: list[Stand]) -> float:
    censuses = [census for stand in stands for census in stand.thinning()]
    if len(censuses) < 3:
        return math.nan
    return statistics.linear_regression([math.log(census.diameter) for census in censuses],
                                        [math.log(census.stems) for census in censuses]).slope


def check_shape(results: Results, largest: float) -> Iterator[Check]:
    name = results.species.name
    for diameter, real in results.species.open_grown.items():
        if diameter > largest:
            continue
        trees = results.alone_at(diameter)
        for quantity, band, ours in (("Height", real.height, [tree.height for tree in trees]),
                                     ("Crown width", real.crown_width, [tree.crown_width for tree in trees])):
            place = f"{diameter} cm"
            yield Check(name, f"{quantity}, m", place, median_of(ours), (band.p25, band.p75), True)
            count = len(results.lives)
            yield Check(name, f"{quantity}: seeds within the band", place,
                        sum(band.p5 <= size <= band.p95 for size in ours),
                        (math.floor(SHARE_WITHIN_BAND * count), count), True)


def check_amounts(results: Results, largest: float) -> Iterator[Check]:
    species = results.species
    for diameter in (size for size in TABLE_DIAMETERS if size <= largest):
        def check(quantity: str, of: Callable[[Tree], float], allowed: Range, was_fitted: bool) -> Check:
            ours = median_of([of(tree) for tree in results.alone_at(diameter)])
            return Check(species.name, quantity, f"{diameter} cm", ours, allowed, was_fitted)

        if species.leaf_mass:
            area, factor = expected_leaf_area(species, diameter), species.leaf_factor
            yield check("Leaf area, m²", lambda tree: tree.leaf_area, (area / factor, area * factor), True)
        if diameter in species.volumes:
            yield check("Wood volume, m³", lambda tree: tree.wood_volume,
                        figures.within(VOLUME_TOLERANCE, species.volumes[diameter]), True)
        if species.dry_mass and diameter <= species.dry_mass_holds_to:
            mass = species.dry_mass.at(diameter)
            yield check("Dry mass, kg", lambda tree: tree.dry_mass, (mass / MASS_FACTOR, mass * MASS_FACTOR),
                        False)


def check_ages(results: Results, oldest: int) -> Iterator[Check]:
    def median_at(age: int, of: Callable[[Tree], float]) -> float:
        return median_of([of(tree) for life in results.lives if (tree := life.at_age(age))])

    name = results.species.name
    for age, row in results.species.yields.items():
        if age <= oldest:
            yield Check(name, "Diameter, cm", f"{age} years", median_at(age, lambda tree: tree.diameter),
                        (row.diameter, 3 * row.diameter), True)
    if name == "malus-domestica":
        age = figures.YOUNG_APPLE_AGE
        for quantity, value, allowed in (
                ("Height, m", median_at(age, lambda tree: tree.height), figures.YOUNG_APPLE_HEIGHT),
                ("Trunk at the foot, cm", median_at(age, lambda tree: tree.foot_diameter),
                 figures.YOUNG_APPLE_TRUNK),
                ("Leaf area, m²", median_at(age, lambda tree: tree.leaf_area),
                 figures.YOUNG_APPLE_LEAF_AREA)):
            yield Check(name, quantity, f"{age} years", value, allowed, False)


def check_stands(results: Results, stands: list[Stand], was_fitted: bool) -> Iterator[Check]:
    species = results.species
    layout = stands[0].layout

    def check(quantity: str, place: str, value: float, allowed: Range, is_fitted: bool = was_fitted) -> Check:
        return Check(species.name, quantity, f"{layout.spacing:g} m apart{place}", value, allowed, is_fitted)

    for age, row in species.yields.items():
        if age > layout.years:
            continue
        censuses = [census for stand in stands if (census := stand.at_age(age))]
        is_mean = species.yields_give_mean_height
        heights = [census.mean_height if is_mean else census.top_height for census in censuses]
        yield check("Mean height, m" if is_mean else "Top height, m", f", {age} years", median_of(heights),
                    row.heights)
    all_trees = [tree for stand in stands for census in stand.censuses for tree in census.trees]
    for diameter in TABLE_DIAMETERS[1:]:
        crowded = [tree.height for tree in all_trees if diameter / 1.1 <= tree.diameter <= diameter * 1.1]
        alone = [tree.height for tree in results.alone_at(diameter)]
        if crowded and alone:
            yield check("Height over that alone", f", {diameter} cm", median_of(crowded) / median_of(alone),
                        (LEAST_HEIGHT_RATIO, math.inf))
    thinning = [census for stand in stands for census in stand.thinning()]
    yield check("Slope of self-thinning", "", thinning_slope(stands), figures.THINNING_SLOPE)
    if species.density_index:
        yield check("Density index", "", median_of([census.density_index for census in thinning]),
                    species.density_index)
    if species.leaf_area_index:
        yield check("Leaf area index", "", median_of([census.leaf_area_index for census in thinning]),
                    species.leaf_area_index, False)


def all_checks(results: Results, largest: float, oldest: int) -> list[Check]:
    """Trees alone are checked up to that diameter and age."""
    checks = [*check_shape(results, largest), *check_amounts(results, largest), *check_ages(results, oldest)]
    for stands, was_fitted in ((results.stands, True), (results.other_stands, False)):
        if stands:
            checks += check_stands(results, stands, was_fitted)
    return checks

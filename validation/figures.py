"""Published figures of real trees. page.md.in credits their sources.

Diameters are in centimetres, other lengths in metres, and ages in years.
"""

import math
from dataclasses import dataclass, field

Range = tuple[float, float]


@dataclass(frozen=True)
class Percentiles:
    p5: float
    p25: float
    p50: float
    p75: float
    p95: float


@dataclass(frozen=True)
class OpenGrown:
    """Surveyed trees within a factor of 1.2 of one diameter."""

    height: Percentiles
    crown_width: Percentiles


@dataclass(frozen=True)
class YieldRow:
    heights: Range  # Over all yield classes
    diameter: float  # The mean in class I


@dataclass(frozen=True)
class PowerLaw:
    """Of the diameter."""

    factor: float
    exponent: float

    def at(self, diameter: float) -> float:
        return self.factor * float(diameter ** self.exponent)


@dataclass(frozen=True)
class Species:
    name: str
    open_grown: dict[int, OpenGrown]
    yields: dict[int, YieldRow] = field(default_factory=dict)
    yields_give_mean_height: bool = False
    density_index: Range | None = None
    volumes: dict[int, float] = field(default_factory=dict)  # Cubic metres
    leaf_mass: PowerLaw | None = None
    area_for_leaf_mass: float = 0  # The middle of the published range, in m²/kg
    leaf_factor: float = 2.3  # It covers 90% of trees. Where none is published, that of the conifers.
    leaf_area_index: Range | None = None
    dry_mass: PowerLaw | None = None  # Above the ground
    dry_mass_holds_to: int = 40  # The greatest diameter


def band(height: tuple[float, ...], crown_width: tuple[float, ...]) -> OpenGrown:
    return OpenGrown(Percentiles(*height), Percentiles(*crown_width))


def within(share: float, value: float) -> Range:
    return value * (1 - share), value * (1 + share)


SPECIES = [
    Species(
        "quercus-robur",
        {10: band((3, 3.88, 4.75, 5.25, 8.45), (2, 3, 3.88, 4, 6.45)),
         20: band((4.7, 6, 8, 10, 13.8), (3.1, 5, 6.25, 7.75, 10)),
         40: band((7, 9, 12, 15, 20), (6, 8, 9.5, 11, 14)),
         80: band((10, 14, 17, 19, 22), (10, 12.5, 15.25, 17.5, 20))},
        {30: YieldRow((10.6, 18.2), 10.7), 45: YieldRow((12.1, 23.3), 16.7),
         60: YieldRow((15.2, 26.9), 22.5), 100: YieldRow((21, 33), 37.3)},
        density_index=(410, 820), volumes={10: 0.037, 20: 0.285, 40: 1.751},
        leaf_mass=PowerLaw(0.0259, 1.731), area_for_leaf_mass=12.55, leaf_area_index=(3.1, 4.4),
        dry_mass=PowerLaw(math.exp(-2.684), 2.7274)),
    Species(
        "betula-pendula",
        {10: band((3, 5, 5, 7, 9), (2, 2, 4, 4, 5.5)),
         20: band((5.5, 8, 10.5, 12, 16), (3.5, 4, 5, 6.5, 8.5)),
         40: band((10, 12, 14, 16, 20), (5, 7, 9, 10, 12))},
        {30: YieldRow((11.3, 14.9), 12.3), 45: YieldRow((15.3, 19.7), 18.7), 60: YieldRow((18.3, 23), 23.6)},
        yields_give_mean_height=True, density_index=within(0.3, 736), volumes={20: 0.276},
        leaf_mass=PowerLaw(0.0084, 2.069), area_for_leaf_mass=14.15, leaf_factor=2.8,
        leaf_area_index=within(0.25, 3.2), dry_mass=PowerLaw(math.exp(-2.0013), 2.3683),
        dry_mass_holds_to=14),
    Species(
        "picea-abies",
        {20: band((5.35, 7.12, 14, 17.25, 18), (3.67, 4, 4.75, 5.25, 6)),
         40: band((10.2, 15, 19, 19, 19), (4.6, 6, 8, 10, 10))},
        {30: YieldRow((10.3, 21.1), 13.3), 45: YieldRow((13.2, 29.6), 22.7),
         60: YieldRow((18.3, 35.3), 27.6), 100: YieldRow((27, 35), 42)},
        density_index=within(0.3, 1444), volumes={10: 0.029, 20: 0.336, 40: 1.848},
        leaf_mass=PowerLaw(0.109, 1.526), area_for_leaf_mass=4.2, leaf_area_index=within(0.25, 10.5),
        dry_mass=PowerLaw(math.exp(-1.8865), 2.3034)),
    Species(
        "pinus-sylvestris",
        {20: band((6, 9, 9, 9, 10), (3.1, 5, 5, 5.5, 7.15)),
         40: band((9, 11, 13, 15, 17), (3.5, 5, 6.24, 7.93, 10)),
         80: band((12, 14, 16, 17, 21.1), (5.7, 9.62, 10.12, 11.19, 12.39))},
        {30: YieldRow((11.5, 18.4), 11.2), 60: YieldRow((16.1, 29.5), 24.7)},
        density_index=within(0.3, 1059), volumes={10: 0.03, 20: 0.232, 40: 1.532},
        leaf_mass=PowerLaw(0.0446, 1.678), area_for_leaf_mass=4.6,
        dry_mass=PowerLaw(math.exp(-2.1575), 2.3097)),
    Species(
        "fagus-sylvatica",
        {20: band((2.6, 5, 9, 9, 11.6), (2, 5, 5, 6, 8.4)),
         40: band((7, 10.5, 13, 14, 19), (6.25, 8.75, 10, 12, 13.9)),
         80: band((12, 14, 18, 22, 25), (10.75, 12.06, 14, 15.94, 18.69))},
        {60: YieldRow((16, 30.1), 19.1), 100: YieldRow((24.5, 40.5), 37.7)},
        density_index=within(0.3, 912), volumes={10: 0.037, 20: 0.311, 40: 1.942},
        leaf_mass=PowerLaw(0.0612, 1.342), area_for_leaf_mass=23.45, leaf_area_index=(4.5, 5.1),
        dry_mass=PowerLaw(math.exp(-1.6594), 2.3589)),
    Species(
        "malus-domestica",
        {10: band((2, 2, 3, 4, 6.7), (2, 2, 3, 4, 6)),
         20: band((2.42, 3.12, 5, 6, 8), (2.92, 4.5, 5.75, 6.5, 8)),
         40: band((3, 5, 7, 8, 13), (4, 5.75, 8, 9, 11.75))}),
]

# Orchard trees in their fourth year: the 5th to the 95th percentile.
YOUNG_APPLE_AGE = 4
YOUNG_APPLE_HEIGHT = (1.63, 3.17)
YOUNG_APPLE_TRUNK = (2.1, 4.2)
YOUNG_APPLE_LEAF_AREA = (1.8, 6.9)

THINNING_SLOPE = (-1.9, -1.4)
REINEKE_EXPONENT = 1.605

"""Draws our trees over the measured bands."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure  # type: ignore[import]
from matplotlib.ticker import NullFormatter, ScalarFormatter  # type: ignore[import]

import checks
import figures
from checks import Results
from figures import Range
from trials import Tree

Axes = Any
REAL = "#d9822b"
OURS = "#1f5f8b"
OTHER_SPACING = "#4c9a52"


def draw_range(axes: Axes, place: float, limits: Range, width: float = 7, alpha: float = 0.55) -> None:
    axes.plot([place, place], limits, color=REAL, linewidth=width, alpha=alpha, solid_capstyle="butt")


def draw_lives(axes: Axes, results: Results, x: Callable[[Tree], float], y: Callable[[Tree], float]) -> None:
    for life in results.lives:
        trees = [tree for tree in life.stages if tree.diameter > 2]
        axes.plot([x(tree) for tree in trees], [y(tree) for tree in trees], color=OURS,
                  linewidth=0.6, alpha=0.5)


def use_log_scales(axes: Axes, x_ticks: list[int]) -> None:
    axes.loglog()
    axes.set_xticks(x_ticks)
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_minor_formatter(NullFormatter())


def plot_band(size: str) -> Callable[[Axes, Results], None]:
    def plot(axes: Axes, results: Results) -> None:
        for diameter, real in results.species.open_grown.items():
            band = getattr(real, size)
            draw_range(axes, diameter, (band.p5, band.p95), alpha=0.3)
            draw_range(axes, diameter, (band.p25, band.p75), alpha=0.8)
            axes.plot(diameter, band.p50, "_", color="black", markersize=9)
        draw_lives(axes, results, lambda tree: tree.diameter, lambda tree: float(getattr(tree, size)))
        axes.set_xlim(0, 1.15 * max(results.species.open_grown))
        axes.set_ylim(bottom=0)
    return plot


def plot_diameter(axes: Axes, results: Results) -> None:
    for age, row in results.species.yields.items():
        draw_range(axes, age, (row.diameter, 3 * row.diameter))
    draw_lives(axes, results, lambda tree: tree.age, lambda tree: tree.diameter)


def plot_leaf_area(axes: Axes, results: Results) -> None:
    species = results.species
    for diameter in checks.TABLE_DIAMETERS if species.leaf_mass else ():
        area = checks.expected_leaf_area(species, diameter)
        draw_range(axes, diameter, (area / species.leaf_factor, area * species.leaf_factor))
    draw_lives(axes, results, lambda tree: tree.diameter, lambda tree: tree.leaf_area)
    use_log_scales(axes, [10, 20, 40])
    axes.set(xlim=(7, 55), ylim=(3, 1000))


def plot_volume(axes: Axes, results: Results) -> None:
    for diameter, volume in results.species.volumes.items():
        draw_range(axes, diameter, figures.within(checks.VOLUME_TOLERANCE, volume))
    draw_lives(axes, results, lambda tree: tree.diameter, lambda tree: tree.wood_volume)
    use_log_scales(axes, [10, 20, 40])
    axes.set(xlim=(7, 55), ylim=(0.01, 4))


def plot_stand_height(axes: Axes, results: Results) -> None:
    is_mean = results.species.yields_give_mean_height
    for age, row in results.species.yields.items():
        draw_range(axes, age, row.heights)
    for stands, colour in ((results.stands, OURS), (results.other_stands, OTHER_SPACING)):
        for stand in stands:
            axes.plot([census.age for census in stand.censuses],
                      [census.mean_height if is_mean else census.top_height for census in stand.censuses],
                      color=colour, linewidth=1)
    axes.set_ylim(bottom=0)


def plot_thinning(axes: Axes, results: Results) -> None:
    diameters = [5, 50]
    if results.species.density_index:
        limits = ([index * (25 / diameter) ** figures.REINEKE_EXPONENT for diameter in diameters]
                  for index in results.species.density_index)
        axes.fill_between(diameters, *limits, color=REAL, alpha=0.4, linewidth=0)
    for stands, colour in ((results.stands, OURS), (results.other_stands, OTHER_SPACING)):
        for stand in stands:
            axes.plot([census.diameter for census in stand.censuses],
                      [census.stems for census in stand.censuses], ".-", color=colour,
                      linewidth=1, markersize=3)
    use_log_scales(axes, [5, 10, 20, 40])
    axes.set(xlim=diameters, ylim=(100, 8000))


# What each row of a sheet shows: how to plot it, and the labels of x and y.
Row = tuple[Callable[[Axes, Results], None], str, str]
ALONE: list[Row] = [
    (plot_band("height"), "diameter, cm", "height, m"),
    (plot_band("crown_width"), "diameter, cm", "crown width, m"),
    (plot_diameter, "age, years", "diameter, cm"),
    (plot_leaf_area, "diameter, cm", "leaf area, m²"),
    (plot_volume, "diameter, cm", "wood volume, m³"),
]
IN_STANDS: list[Row] = [
    (plot_stand_height, "age, years", "top height, m (birch: mean)"),
    (plot_thinning, "mean diameter, cm", "stems in a hectare"),
]


def save_sheet(path: Path, rows: list[Row], all_results: list[Results]) -> None:
    """A column for each species."""
    figure = Figure(figsize=(2.3 * len(all_results) + 0.5, 2.3 * len(rows)), layout="constrained")
    grid = figure.subplots(len(rows), len(all_results), squeeze=False)
    for line, (plot, x_label, y_label) in zip(grid, rows):
        line[0].set_ylabel(y_label)
        for axes, results in zip(line, all_results):
            plot(axes, results)
            axes.set_xlabel(x_label)
            axes.spines[["top", "right"]].set_visible(False)
    for axes, results in zip(grid[0], all_results):
        axes.set_title(results.species.name, fontsize=11)
    figure.savefig(path, dpi=80)

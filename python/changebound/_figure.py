"""Draws one of Java's figures with matplotlib; see Figure.java."""

import datetime
import math
import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._errors import needed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLES: dict[str, dict[str, Any]] = {
    "LINE": {"linewidth": 1.8},
    "THIN": {"linewidth": 0.7},
    "RIBBON": {"linewidth": 6, "alpha": 0.35},
    "DASHED": {"linewidth": 1.4, "linestyle": "--"},
    "MARKED_LINE": {"linewidth": 1.4, "marker": "o", "markersize": 4},
    "DOTS": {"linestyle": "", "marker": "o", "markersize": 2.5},
    "MARKS": {"linestyle": "", "marker": "o", "markersize": 7},
}
# Marks what belongs in the legend.
_KEYED = "series"
_EPOCH = datetime.datetime(1970, 1, 1)


def draw(figure: Mapping[str, Any], clock: str = "") -> "tuple[Axes, ...]":
    """The clock says what the horizontal axis holds; see Timeline.java."""
    pyplot = needed("matplotlib.pyplot", "plot()")
    panels, columns = figure["panels"], figure["columns"]
    heights = [panel["height"] for panel in panels[::columns]]
    canvas, grid = pyplot.subplots(
        len(heights),
        columns,
        squeeze=False,
        sharex=bool(clock),
        figsize=(10, 1.3 + sum(heights) / 100),
        gridspec_kw={"height_ratios": heights},
        constrained_layout=True,
    )
    heading = [figure["title"], *textwrap.wrap(figure["subtitle"], 130)]
    canvas.suptitle(_literal("\n".join(heading)), fontsize="medium")
    canvas.supxlabel(_literal(textwrap.fill(figure["footnote"], 150)), fontsize="small")
    every = list(grid.flat)
    for axes, panel in zip(every, panels):
        _draw_panel(axes, panel, clock)
    for axes in every[len(panels):]:
        axes.remove()
    # The labels are given by hand, since matplotlib hides one that starts with "_".
    keys = {
        str(line.get_label()): line
        for axes in every[: len(panels)]
        for line in [*axes.lines, *axes.collections]
        if line.get_gid() == _KEYED
    }
    if keys:
        legend = every[0].legend(keys.values(), ["-"] * len(keys), fontsize="small")
        for text, label in zip(legend.get_texts(), keys):
            text.set_text(label)
    if clock:
        every[0].set_xlabel("")
    return tuple(every[: len(panels)])


def _draw_panel(axes: "Axes", panel: Mapping[str, Any], clock: str) -> None:
    def place(x: float) -> Any:
        return _EPOCH + datetime.timedelta(seconds=x) if clock == "CALENDAR" else x

    across, up = panel["x"], panel["y"]
    for series in panel["series"]:
        samples, colour = series["samples"], f"#{series['colour']:06x}"
        x = [place(sample["x"]) for sample in samples]
        y, low, high = ([float(s[key]) for s in samples] for key in ("y", "low", "high"))
        if up["logarithmic"]:
            # An RMSE of 0 means that no error was seen, and is no fall to the axis' foot.
            y = [value if value > 0 else math.nan for value in y]
            low = [max(end, up["least"]) if end < top else end for end, top in zip(low, high)]
        label = _literal(series["label"])
        if series["style"] == "STEMS":
            axes.vlines(x, 0, y, color=colour, label=label, gid=_KEYED)
            continue
        axes.plot(x, y, color=colour, label=label, gid=_KEYED, **_STYLES[series["style"]])
        if low != high and series["style"] in ("MARKS", "MARKED_LINE"):
            axes.vlines(x, low, high, color=colour)
        if low != high and series["style"] != "MARKS":
            axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
        hollow = [value if s["hollow"] else math.nan for value, s in zip(y, samples)]
        if any(sample["hollow"] for sample in samples):
            axes.plot(x, hollow, "o", color=colour, markerfacecolor="white")
    axes.set(
        title=_literal(panel["title"]),
        xlabel=_literal(across["title"]),
        xscale="log" if across["logarithmic"] else "linear",
        ylabel=_literal(up["title"]),
        yscale="log" if up["logarithmic"] else "linear",
        ylim=(up["least"], up["most"]),
    )
    if clock == "CALENDAR":
        dates = needed("matplotlib.dates", "plot()")
        locator = dates.AutoDateLocator()
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
    else:
        axes.set_xticks([tick["value"] for tick in across["ticks"]])
        axes.set_xticklabels([_literal(tick["label"]) for tick in across["ticks"]])
    axes.set_xlim(place(across["least"]), place(across["most"]))
    axes.grid(alpha=0.3)


def _literal(text: str) -> str:
    """matplotlib would take what stands between two dollar signs for a formula."""
    return text.replace("$", r"\$")

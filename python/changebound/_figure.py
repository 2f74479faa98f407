"""Draws one of Java's figures with matplotlib; see Figure.java."""

import datetime
import itertools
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
    "MARKED_LINE": {"linewidth": 1.4, "marker": "o", "markersize": 4.5},
    "DOTS": {"linestyle": "", "marker": "o", "markersize": 2.5},
    "MARKS": {"linestyle": "", "marker": "o", "markersize": 7},
}
# Marks what belongs in the legend.
_KEYED = "series"
# More bands than this would hide the curves, and more keys the panel.
_MOST_BANDS = 4
_MOST_KEYS_INSIDE = 5
_EPOCH = datetime.datetime(1970, 1, 1)


def draw(figure: Mapping[str, Any], clock: str = "") -> "tuple[Axes, ...]":
    """The clock says what the horizontal axis holds; see Timeline.java."""
    pyplot = needed("matplotlib.pyplot", "plot()")
    columns, rows = figure["columns"], []
    for _, group in itertools.groupby(figure["panels"], lambda panel: not panel["heat"]):
        alike = list(group)
        rows += [alike[start:start + columns] for start in range(0, len(alike), columns)]
    heights = [max(panel["height"] for panel in row) for row in rows]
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
    curves, maps = [], []
    for row, places in zip(rows, grid):
        for axes, panel in itertools.zip_longest(places, row):
            if panel is None:
                axes.remove()
            elif panel["heat"]:
                _draw_heat_map(axes, panel)
                maps.append(axes)
            else:
                _draw_panel(axes, panel, clock)
                curves.append(axes)
    # Heat maps come last, so that the curves have the same index with them as without.
    drawn = curves + maps
    # The labels are given by hand, since matplotlib hides one that starts with "_".
    keys = {
        str(line.get_label()): line
        for axes in drawn
        for line in [*axes.lines, *axes.collections]
        if line.get_gid() == _KEYED
    }
    if keys:
        above = {"loc": "lower left", "bbox_to_anchor": (0, 1.1), "ncol": 4 // columns}
        legend = drawn[0].legend(
            keys.values(),
            ["-"] * len(keys),
            fontsize="small",
            handlelength=3.5,
            **(above if len(keys) > _MOST_KEYS_INSIDE else {}),
        )
        for text, label in zip(legend.get_texts(), keys):
            text.set_text(label)
    if clock:
        drawn[0].set_xlabel("")
    return tuple(drawn)


def _draw_heat_map(axes: "Axes", panel: Mapping[str, Any]) -> None:
    colours = needed("matplotlib.colors", "plot()")
    heat, across, up = panel["heat"], panel["x"], panel["y"]
    width, height = (round(scale["most"] + 0.5) for scale in (across, up))
    picture = [[(1.0, 1.0, 1.0)] * width for _ in range(height)]
    fits = width * max(len(cell["text"]) for cell in heat["cells"]) <= 45 and height <= 20
    for cell in heat["cells"]:
        picture[cell["y"]][cell["x"]] = colours.to_rgb(_hex(cell["colour"]))
        if fits:
            look = {"ha": "center", "va": "center", "fontsize": "small"}
            axes.text(cell["x"], cell["y"], cell["text"], color=_hex(cell["ink"]), **look)
    axes.imshow(picture, origin="lower", aspect="auto", interpolation="nearest")
    scale = heat["scale"]
    norm = colours.LogNorm if scale["logarithmic"] else colours.Normalize
    key = needed("matplotlib.cm", "plot()").ScalarMappable(
        norm(scale["least"], scale["most"]),
        colours.LinearSegmentedColormap.from_list("ramp", [_hex(each) for each in heat["ramp"]]),
    )
    bar = axes.figure.colorbar(key, ax=axes)
    bar.minorticks_off()
    for axis, its in (axes.xaxis, across), (axes.yaxis, up), (bar.ax.yaxis, scale):
        _set_ticks(axis, its)
        axis.set_label_text(_literal(its["title"]))
    axes.set_title(_literal(panel["title"]))


def _draw_panel(axes: "Axes", panel: Mapping[str, Any], clock: str) -> None:
    def place(x: float) -> Any:
        return _EPOCH + datetime.timedelta(seconds=x) if clock == "CALENDAR" else x

    across, up = panel["x"], panel["y"]
    crowded = sum(series["style"] == "MARKED_LINE" for series in panel["series"]) > _MOST_BANDS
    for series in panel["series"]:
        samples, colour, look = series["samples"], _hex(series["colour"]), _look(series)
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
        axes.plot(x, y, color=colour, label=label, gid=_KEYED, **look)
        if low != high and series["style"] in ("MARKS", "MARKED_LINE"):
            axes.vlines(x, low, high, color=colour)
        if low != high and series["style"] != "MARKS" and not crowded:
            # A sample that cannot be trusted has no interval, and its neighbours' do not reach it.
            banded = [not sample["hollow"] for sample in samples]
            axes.fill_between(x, low, high, where=banded, color=colour, alpha=0.2, linewidth=0)
        hollow = [value if s["hollow"] else math.nan for value, s in zip(y, samples)]
        if any(sample["hollow"] for sample in samples):
            marks = {"marker": "o", **look, "linestyle": ""}
            axes.plot(x, hollow, color=colour, markerfacecolor="white", **marks)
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
        _set_ticks(axes.xaxis, across)
    if up["logarithmic"]:
        _set_ticks(axes.yaxis, up)
        axes.tick_params(axis="y", which="minor", labelleft=False)
    axes.set_xlim(place(across["least"]), place(across["most"]))
    axes.grid(alpha=0.3)


def _look(series: Mapping[str, Any]) -> dict[str, Any]:
    """A series' style, with the marks and the dashes of its symbol; see Symbol.java."""
    look, symbol = dict(_STYLES.get(series["style"], {})), series["symbol"]
    if symbol["outline"] and "marker" in look:
        corners = [(corner["x"], corner["y"]) for corner in symbol["outline"]]
        look["marker"] = [*corners, corners[0]]
        # matplotlib scales a mark to its farthest corner.
        look["markersize"] *= max(abs(each) for corner in corners for each in corner)
    if symbol["dashes"] and series["style"] == "MARKED_LINE":
        look["linestyle"] = 0, tuple(each / 2 for each in symbol["dashes"])
    return look


def _set_ticks(axis: Any, scale: Mapping[str, Any]) -> None:
    ticks = scale["ticks"]
    axis.set_ticks([tick["value"] for tick in ticks], [_literal(tick["label"]) for tick in ticks])


def _hex(colour: int) -> str:
    return f"#{colour:06x}"


def _literal(text: str) -> str:
    """matplotlib would take what stands between two dollar signs for a formula."""
    return text.replace("$", r"\$")

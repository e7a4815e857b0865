"""A dot plot in SVG, with the paths of alignments drawn over it."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from alncli.formats.dots import PIXELS, Pixel, dots
from alncli.formats.html.page import escaped
from alncli.formats.terminal import shortened
from alncli.model.alignment import Alignment
from alncli.model.scoring import Scoring
from alncli.model.sequence import Sequence

FORWARD_COLOR, REVERSE_COLOR, PATH_COLOR = "#1b4f9c", "#d1342f", "#f0a800"
_LEFT, _TOP, _RIGHT, _BOTTOM = 100, 52, 36, 44


def dot_plot(a: Sequence, b: Sequence, alignments: Iterable[Alignment], scoring: Scoring) -> str:
    found = dots(a.units, b.units, scoring)
    width, height = _LEFT + PIXELS + _RIGHT, _TOP + PIXELS + _BOTTOM
    paths = " ".join(_path(alignment) for alignment in alignments)
    # Dots one pixel wide get an outline, or they would hardly show.
    outline = 0.6 if max(found.columns, found.rows) == PIXELS else 0
    legend = {
        f"shared words of {found.word}": FORWARD_COLOR,
        "on opposite strands": REVERSE_COLOR * bool(found.reverse),
        "alignment": PATH_COLOR * bool(paths),
    }
    return "\n".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
            'role="img" font-family="sans-serif" font-size="12">',
            f"<title>Dot plot of {escaped(a.name)} and {escaped(b.name)}</title>",
            f'<rect width="{width}" height="{height}" fill="#fff"/>',
            f'<g transform="translate({_LEFT} {_TOP})">',
            f'<path class="path" d="{paths}" fill="none" stroke="{PATH_COLOR}" stroke-width="5" '
            'stroke-opacity=".55" stroke-linejoin="round"/>',
            f'<g transform="scale({PIXELS / found.columns:.5g} {PIXELS / found.rows:.5g})" '
            f'stroke-width="{outline}">',
            _pixels("forward", found.forward, FORWARD_COLOR),
            _pixels("reverse", found.reverse, REVERSE_COLOR),
            "</g>",
            *_axes(a, b),
            *_legend({label: color for label, color in legend.items() if color}),
            "</g>\n</svg>\n",
        )
    )


def _pixels(name: str, pixels: set[Pixel], color: str) -> str:
    """Neighbours in a row become one rectangle."""
    by_row = enumerate(sorted((y, x) for x, y in pixels))
    runs = (
        [pixel for _, pixel in run]
        for _, run in groupby(by_row, lambda item: (item[1][0], item[1][1] - item[0]))
    )
    shapes = "".join(f"M{run[0][1]} {run[0][0]}h{len(run)}v1h-{len(run)}z" for run in runs)
    outline = 'vector-effect="non-scaling-stroke"'
    return f'<path class="{name}" d="{shapes}" fill="{color}" stroke="{color}" {outline} opacity=".75"/>'


def _path(alignment: Alignment) -> str:
    step = -1 if alignment.strand == "-" else 1
    x_scale, y_scale = (PIXELS / max(1, len(side)) for side in (alignment.query, alignment.target))
    i, j = alignment.query_start if step == 1 else alignment.query_end, alignment.target_start
    points = [(i * x_scale, j * y_scale)]
    for length, operation in alignment.traced_path().runs():
        before = i * x_scale, j * y_scale
        i, j = i + step * length * (operation != "D"), j + length * (operation != "I")
        after = i * x_scale, j * y_scale
        if abs(after[0] - points[-1][0]) + after[1] - points[-1][1] >= 2:
            points += [before, after] if length * max(x_scale, y_scale) >= 2 else [after]
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in dict.fromkeys([*points, (i * x_scale, j * y_scale)]))


def _axes(a: Sequence, b: Sequence) -> Iterator[str]:
    middle, a_name, b_name = PIXELS // 2, *(escaped(shortened(side.name, 70)) for side in (a, b))
    yield f'<rect width="{PIXELS}" height="{PIXELS}" fill="none" stroke="#566074"/>'
    yield f'<text x="{middle}" y="-32" text-anchor="middle" font-size="14">{a_name}</text>'
    yield (
        f'<text transform="translate(-84 {middle}) rotate(-90)" text-anchor="middle" '
        f'font-size="14">{b_name}</text>'
    )
    for position, x in _ticks(len(a)):
        yield (
            f'<path d="M{x} 0v-5" stroke="#566074"/><text x="{x}" y="-10" '
            f'text-anchor="middle">{position:,}</text>'
        )
    for position, y in _ticks(len(b)):
        yield (
            f'<path d="M0 {y}h-5" stroke="#566074"/><text x="-8" y="{y + 4}" '
            f'text-anchor="end">{position:,}</text>'
        )


def _ticks(length: int) -> Iterator[tuple[int, int]]:
    step = next(
        size * 10**power for power in range(10) for size in (1, 2, 5) if 7 * size * 10**power >= length
    )
    return (
        (position, round((position - 0.5) * PIXELS / length)) for position in range(step, length + 1, step)
    )


def _legend(colors: dict[str, str]) -> Iterator[str]:
    for index, (label, color) in enumerate(colors.items()):
        x, y = 190 * index, PIXELS + 18
        yield (
            f'<rect x="{x}" y="{y}" width="12" height="12" fill="{color}"/><text x="{x + 18}" '
            f'y="{y + 10}">{label}</text>'
        )

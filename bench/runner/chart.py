"""The chart of docs/performance.md."""

from dataclasses import dataclass

PANEL_WIDTH: int = 430
BAR_LEFT: int = 140
LONGEST_BAR: int = 230
BAR_STEP: int = 15
GROUP_STEP: int = 58
TOP: int = 64


@dataclass(frozen=True)
class Panel:
    # For each work, each entry's name and microseconds. Ours is first.
    bars: dict[str, list[tuple[str, float]]]
    floor: float


def draw(panels: dict[str, Panel]) -> str:
    width = PANEL_WIDTH * len(panels)
    height = TOP + GROUP_STEP * max(len(panel.bars) for panel in panels.values())
    caption = "Server CPU in µs a request; shorter is better. Each group has its own scale, and the line is the host's floor."
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        f'<text x="12" y="20" font-size="13">{caption}</text>',
    ]
    for column, (title, panel) in enumerate(panels.items()):
        left = column * PANEL_WIDTH
        parts.append(f'<text x="{left + 12}" y="48" font-size="14" font-weight="bold">{title}</text>')
        for row, (work, bars) in enumerate(panel.bars.items()):
            parts += _group(left, TOP + row * GROUP_STEP, work, bars, panel.floor)
    return "\n".join([*parts, "</svg>", ""])


def _group(left: int, top: int, work: str, bars: list[tuple[str, float]], floor: float) -> list[str]:
    scale = LONGEST_BAR / max(time for _, time in bars)
    start = left + BAR_LEFT
    parts = [f'<text x="{left + 12}" y="{top + 10}" font-weight="bold">{work}</text>']
    for at, (name, time) in enumerate(bars):
        y, colour = top + at * BAR_STEP, "#b4bcc4" if at else "#12a170"
        parts += [
            f'<text x="{start - 6}" y="{y + 10}" text-anchor="end">{name}</text>',
            f'<rect x="{start}" y="{y}" width="{time * scale:.0f}" height="12" fill="{colour}"/>',
            f'<text x="{start + time * scale + 5:.0f}" y="{y + 10}">{time:.0f}</text>',
        ]
    line = f"M{start + floor * scale:.0f} {top - 2}v{len(bars) * BAR_STEP + 1}"
    return [*parts, f'<path d="{line}" stroke="black"/>']

"""Draws a similarity matrix as SVG."""

from __future__ import annotations

import html
from collections.abc import Sequence

from elasp.cli.rendering.matrix import member_title
from elasp.common.arrays import Floats
from elasp.results import Member

MOST_IN_HEAT_MAP = 100


def heat_map(members: Sequence[Member], scores: Floats) -> str:
    titles = [member_title(each) for each in members]
    cell, margin = 34 if len(members) <= 25 else 14, 16 + 7 * max(map(len, titles))
    side = margin + cell * len(members) + 10

    def colour(score: float) -> str:
        return "#" + "".join(
            f"{round(light + (dark - light) * score):02x}" for light, dark in ((247, 8), (251, 48), (255, 107))
        )

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{max(side, 230)}" height="{side + 34}" '
        'font-family="Helvetica, Arial, sans-serif" font-size="11">'
    ]
    parts.append('<rect width="100%" height="100%" fill="white"/>')
    for row, title in enumerate(map(html.escape, titles)):
        middle = margin + cell * row + cell // 2 + 4
        parts.append(f'<text x="{margin - 6}" y="{middle}" text-anchor="end">{title}</text>')
        parts.append(f'<text transform="translate({middle} {margin - 6}) rotate(-90)">{title}</text>')
        for column, score in enumerate(scores[row].tolist()):
            x, y, hint = (
                margin + cell * column,
                margin + cell * row,
                f"{title}, {html.escape(titles[column])}: {score:.6f}",
            )
            parts.append(
                f'<rect x="{x}" y="{y}" width="{cell - 1}" height="{cell - 1}" '
                f'fill="{colour(score)}"><title>{hint}</title></rect>'
            )
            if cell > 14:
                parts.append(
                    f'<text x="{x + cell // 2}" y="{middle}" text-anchor="middle" '
                    f'fill="{"white" if score > 0.55 else "black"}">{score:.2f}</text>'
                )
    parts += [
        f'<rect x="{30 + 8 * step}" y="{side + 6}" width="8" height="14" fill="{colour(step / 20)}"/>'
        for step in range(21)
    ]
    parts.append(f'<text x="18" y="{side + 17}">0</text><text x="204" y="{side + 17}">1</text></svg>')
    return "\n".join(parts) + "\n"

"""Helpers that build self-contained web pages, for reports on the caps and for lesson handouts.

Text that comes from the user is always escaped.
"""

from __future__ import annotations

import base64
from collections.abc import Iterable
from html import escape

from sphcov_gui.scene.theme import LIGHT, css

_STYLE = f"""
body {{ font: 16px/1.45 system-ui, sans-serif; max-width: 940px; margin: 2em auto; padding: 0 1em;
    color: {css(LIGHT.ink)}; background: {css(LIGHT.paper)}; overflow-wrap: break-word; }}
h2 {{ margin-top: 1.6em; border-bottom: 1px solid #ccd; }}
figure {{ margin: 1em 0; break-inside: avoid; }}
figcaption, footer {{ font-size: 14px; color: #556; }}"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def document(title: str, style: str, body: Iterable[str], footer: str) -> bytes:
    """Return a whole HTML file. `title` and `footer` are plain text, `style` is CSS, and `body` is HTML."""
    lines = [
        '<!DOCTYPE html>\n<html lang="en-GB">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        tag("title", title),
        f"<style>{_STYLE}{style}</style>\n</head>\n<body>",
        *body,
        f"<footer>{tag('p', footer)}</footer>\n</body>\n</html>\n",
    ]
    return "\n".join(lines).encode("utf-8", "replace")


def tag(name: str, text: str, kind: str = "") -> str:
    """Return an HTML element that holds `text`, escaped. `name` is the element's tag, and `kind` is its CSS class."""
    opening = f'{name} class="{kind}"' if kind else name
    return f"<{opening}>{escape(text)}</{name}>"


def png_address(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"

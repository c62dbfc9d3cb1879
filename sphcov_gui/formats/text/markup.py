"""Stripping LaTeX, Markdown and brackets from pasted text, to leave one plain line for each row."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sphcov_gui.formats import limits
from sphcov_gui.formats.native import check_depth
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.headers import names_coordinates
from sphcov_gui.formats.table.numerals import number_like

NumberedLine = tuple[int, str]
"""A line of a text file: its line number and its text."""

_GROUP = re.compile(r"[\[({]([^\[\](){}]*+)[\])}]")
_BRACKET = re.compile(r"[\[\](){}]")
_LOOSE_NUMBER = re.compile(r"(?<![\w.])\.?\d")
_LIST_NUMBER = re.compile(r"^ *\d+[:)]\s+")
_LATEX = [
    (r"(?m)(?<!\\)%.*$|\\(?:caption|label)\b.*", ""),
    (r"\\begin\{(?:tabular|array|longtable)\}(?:\[\w\])?\{(?:[^{}\n]|\{[^{}\n]*+\})*+\}", ""),
    (
        r"\\(?:begin|end)\{[\w*]+\}(?:\[[\w!]*\])?|\\(?:c(?:mid)?(?:line|rule)|[hv]?phantom)(?:\(\w+\))?\{[^{}\n]*+\}",
        "",
    ),
    (r"\\\\\[\w+\]|\\tabularnewline|\\\\", "\0"),
    (r"\\(?:hline|(?:top|mid|bottom)rule|centering|small|q?quad)\b|\\(?:left|right)[(\[.\])]|\\[,;!:()\[\] ]|[$~]", ""),
    (r"\^\{?\\circ\}?|\\degree", "°"),
    (r"\\sqrt ?\{?([\d.]+)(?:(?<=\{\d)\}|(?<=\{\d\d)\})?", r"√\1"),
    (r"\\[dt]?frac(?:\{([^{}\n]*+)\}|(\d))(?:\{([^{}\n]*+)\}|(\d))", r"\1\2/\3\4"),
    (r"\\times|\\cdot\b", "×"),
    (r"\\pm", "±"),
    (r"\\[vlc]?dots", "…"),
    (r"\\(?:text\w*|math\w+|num|bm|boldsymbol)\b|[{}\\]", ""),
]


def plain_lines(state: ReadState, lines: list[NumberedLine]) -> list[NumberedLine]:
    """Strip the markup from the lines of a LaTeX or Markdown table, numbered list or printed array, leaving plain rows.

    Lines of any other text are returned unchanged.
    """
    sample = _sample(lines)
    if _delimited(sample):
        return lines
    marked = any("&" in text or re.search(r"\)\$? *\\\\", text) for text in sample)
    if marked and any(re.search(r"\\\\(\s|\[|\\|$)|\\begin\{", text) for text in sample):
        if not any('"' in text for text in sample):
            lines = _latex(lines)
    elif any(text.lstrip().startswith(("|", "│")) for text in sample):
        lines = [(number, text.replace("│", "|").strip().removeprefix("|").removesuffix("|")) for number, text in lines]
    elif len(sample) > 1 and all(_LIST_NUMBER.match(text) for text in sample):
        state.note(Routine("The numbers of the list's items were ignored."))
        lines = [(number, _LIST_NUMBER.sub("", text)) for number, text in lines]
    return _arrays(state, lines) if _bracketed(_sample(lines)) else lines


def _sample(lines: list[NumberedLine]) -> list[str]:
    return [text[:2000] for _, text in lines[:60]]


def _joined(texts: Iterable[str]) -> str:
    """Join the texts with newlines, after replacing any newline inside a text with a space."""
    # Exactly one line for each text, so that line numbers can be looked up afterwards.
    return "\n".join(text.replace("\n", " ") for text in texts)


def _delimited(sample: list[str]) -> bool:
    """Whether these first lines of a text are a plain CSV-like table with a header, and not Markdown or LaTeX."""
    if len(sample) < 2 or sample[1].lstrip()[0] in "[({|" or re.search(r"[|&\\]", sample[0]):
        return False
    return any(
        sample[1].count(mark) >= sample[0].count(mark) and names_coordinates(sample[0].split(mark)) for mark in ",;\t"
    )


def _latex(lines: list[NumberedLine]) -> list[NumberedLine]:
    text = _joined(text for _, text in lines)
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    rows: list[NumberedLine] = []
    for (number, _), line in zip(lines, text.split("\n"), strict=False):
        for index, row in enumerate(line.split("\0")):
            if index == 0 and rows and (rows[-1][1].rstrip().endswith("&") or row.lstrip().startswith("&")):
                rows[-1] = (rows[-1][0], f"{rows[-1][1]} {row}")  # a row that goes on from the line before
            else:
                rows.append((number, row))
    return [(number, re.sub(r"^\s*\w+\s*=", "", row)) for number, row in rows if row.strip()]


def _without_calls(text: str) -> str:
    """Remove function calls and other Python or Mathematica clutter from the text of a printed array.

    For example, `np.float64(0.5)` becomes `0.5`, `sqrt(2)` becomes `√2`, and `shape=(5, 3)` is dropped.
    """
    text = re.sub(r"device='[\w:]+'|grad_fn=<\w+>", "", text)  # PyTorch
    text = re.sub(r"(?:np\.|math\.)?[sS]qrt[(\[]([\d.]+)[)\]]", r"√\1", text)
    text = re.sub(r"np\.(?:float|int)\d+\(([^()\n]*+)\)", r"\1", text)
    return re.sub(r"(?<=\w)\[\d+\](?= *[=:])|\[[a-zA-Z]+ ?= ?[\d.]+\]|dtype=[\w.'\"<]+|shape=\([\d, ]*+\)", "", text)


def _bracketed(sample: list[str]) -> bool:
    """Whether sample lines look like a printed array, with most of their numbers inside brackets.

    Brackets in quoted labels do not count.
    """
    if not any(_BRACKET.search(text) for text in sample):
        return False
    if any(text.startswith("[" * 8) for text in sample):
        return True
    if re.match(r"[-+]?[\d.]+[,;\s]+[-+]?[\d.]", _BRACKET.split("\n".join(sample), 1)[0].rpartition("\n")[2]):
        return False  # the first bracket is in a label, after a row's numbers
    text = re.sub(
        r'"[^"]*+"|(?i:\bPOINT *Z? *)\([^(),]*+\)|\[\d*,\d*\](?= +[-\d\[])', "", _without_calls("\n".join(sample))
    )
    depth = inside = outside = 0
    for token in re.findall(r"[\[\](){}]|(?<![\w.])\.?\d[\d.]*", text):
        if token in "[({":
            depth += 1
        elif token in "])}":
            depth = max(depth - 1, 0)
        else:
            inside, outside = inside + (depth > 0), outside + (depth == 0)
    return inside > max(outside, 1)


def _arrays(state: ReadState, lines: list[NumberedLine]) -> list[NumberedLine]:
    """Convert a printed array, such as `[[1, 0], [0, 1]]`, to one line of text for each row.

    A MATLAB matrix, such as `[1 0; 0 1]`, is accepted too.
    """
    check_depth("".join(text[:100_000] for _, text in lines[:1000]).replace("(", "[").replace(")", "]"))
    text = _without_calls(_joined(re.sub(r"\s[#%].*", "", text) for _, text in lines))
    _check_balance(text, lines)
    rows: list[NumberedLine] = []
    outside: list[str] = []
    index = end = 0
    # Each innermost pair of brackets is a row. A single pair is a whole MATLAB matrix.
    for group in _GROUP.finditer(text):
        if any(number_like(word) for word in group[1][:200].replace(",", " ").split()) or '"' in group[1]:
            outside.append(text[end : group.start()])
            index += outside[-1].count("\n")
            rows.append((index, group[1]))
            index, end = index + group[1].count("\n"), group.end()
    if not rows:
        return lines
    outside.append(text[end:])
    outside[0] = outside[0].rpartition("\n")[2]  # lines before the first row are a title
    between = " ".join(outside)
    if re.search(r"\.\.\.|…|⋮", between):
        where = next(number for number, line in lines if re.search(r"\.\.\.|…|⋮", line))
        raise ReadError('"..." stands for rows that were left out when the array was printed', where)
    if _LOOSE_NUMBER.search(between):
        if len({index for index, _ in rows}) < len(rows) or len(rows) == 1:
            raise ReadError("there are numbers both inside and outside the rows' brackets", lines[rows[0][0]][0])
        gap = ", " if "," in rows[0][1] else " "
        cut = [re.split(r"[\s,:=]*[\[\](){}][\s,]*", line) for line in text.split("\n")]
        return [(number, gap.join(filter(None, parts))) for (number, _), parts in zip(lines, cut, strict=True)]
    if re.search(r"\w", re.sub(r"np\.|numpy\.|array|tensor|[mM]atrix", "", between)) or rows[0][0] > 1:
        state.note("Text outside the brackets was ignored.")
    if len(rows) > 1:
        return [(lines[index][0], row.replace("\n", " ")) for index, row in rows]
    first, body = rows[0]
    if re.search(r",\s*\n", body) and ";" not in body and body.count("\n") >= body.count(","):
        body = body.replace(",", " ")  # a list printed one number to a line
    return [
        (lines[first + offset][0], row)
        for offset, line in enumerate(body.split("\n"))
        for row in line.split(";")
        if row.strip()
    ]


def _check_balance(text: str, lines: list[NumberedLine]) -> None:
    opened: list[int] = []
    deepest = arrays = 0
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "[({":
            opened.append(bracket.start())
            deepest = max(deepest, len(opened))
            if deepest > limits.MAX_DEPTH:
                raise ReadError(f"its brackets are nested deeper than the limit of {limits.MAX_DEPTH}")
        elif not opened:
            raise ReadError("a bracket closes that was never opened", lines[text.count("\n", 0, bracket.start())][0])
        else:
            start = opened.pop()
            if not opened:
                arrays, deepest = arrays + (deepest > 1 and text[start] != "("), 0
                if arrays > 1:
                    raise ReadError("a second array starts here; give only one", lines[text.count("\n", 0, start)][0])
    if opened:
        raise ReadError("a bracket is never closed", lines[text.count("\n", 0, opened[-1])][0])

"""Which of the theme's colours each cap has.

Neighbours get different colours, as far as the palette allows, and the nearest get those that colour-blind viewers
tell apart best. So do those round the deepest hole, and the caps that meet where the recursion fails all differ. The
choice is made when the caps are opened and first checked: an edit leaves the other caps' colours as they are.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session
from sphcov_gui.scene.theme import DARK, LIGHT, least_differences, theme_for

_PALETTE = len(LIGHT.caps)
_MOST_MOVED = 2  # a drag moves a cap, and perhaps its antipode; more than that is a new arrangement
_MOST_PAIRS = 2_000_000  # up to here every pair of caps is compared
_NEIGHBOURS, _NEIGHBOURS_OF_MANY = 48, 8
_MOST_SEARCH = 3e6  # of n·2^d, which the time of a k-d tree's search follows
_DISTINCT = 0.25  # colours this far apart in RGB are not mistaken for each other
_MOST_UNLIKE, _UNLIKE = 4, 0.235  # so many caps round the hole get colours this far apart, which the palette allows
_ALIKE_COST = 0.08  # of two colours that some viewer cannot tell apart, where the same colour twice costs 1
_NEAREST = 1e-7  # chord; closer centres count as this far apart
_BATCHES, _ROUNDS = 96, 4
_TIE = 1e-9  # of the greatest cost


def cap_colors(session: Session, numbers: ArrayLike) -> Floats:
    """(..., 4): the colours of the caps with these numbers. An orbit has one colour, and a region's edges another."""
    theme, places, numbers = theme_for(session.look), palette_places(session), np.asarray(numbers, dtype=np.intp)
    is_cap = (numbers >= 0) & (numbers < session.document.numbering.first_edge)
    colors = np.tile(theme.edge, (*numbers.shape, 1))
    colors[is_cap] = theme.caps[places[numbers[is_cap] % max(len(places), 1)] % _PALETTE]
    return colors


def palette_places(session: Session) -> Ints:
    """(n,): each cap's place in the palette. A document keeps its own, so undo brings the old colours back."""
    document, palette = session.document, session.palette
    if document not in palette.places:
        before = palette.last_drawn
        if before is not None and session.in_lesson and _is_next_page(before, document):
            kept = palette.places[before]
        elif before is not None and not palette.newly_opened:
            kept = _inherited(before, palette.places[before], document)
        else:
            kept = np.full(len(document), -1)
            palette.provisional.add(document)
        palette.places[document] = choose_places(document.centers, np.radians(document.degrees), kept)
    analysis = session.analysis
    if document in palette.provisional and analysis.finding and (analysis.deepest or analysis.problem):
        places = palette.places[document]
        if leaf := session.tree.failure:
            around = document.numbering.of_rows(analysis.finding.nearest[:_MOST_UNLIKE])
            places = _kept_apart(document, places, around, _differences() < _UNLIKE)
            failing = list(dict.fromkeys([*around, *leaf.numbers, *leaf.path]))
            places = _kept_apart(document, places, failing, np.eye(_PALETTE, dtype=bool))
        palette.fix(document, places)
    palette.last_drawn, palette.newly_opened = document, False
    return palette.places[document]


def first_places(document: Document) -> Ints:
    """The places of newly opened caps. This is slow for many caps, so it is called on the thread that reads a file."""
    return choose_places(document.centers, np.radians(document.degrees), np.full(len(document), -1))


def _kept_apart(document: Document, places: Ints, numbers: list[int], clashes: NDArray[np.bool_]) -> Ints:
    """The places, changed so that no two of these caps clash, while the colours last. Earlier caps keep theirs.

    `clashes` says which two colours do.
    """
    numbering = document.numbering
    numbers = [*dict.fromkeys(numbering.listed(each) for each in numbers if not numbering.is_edge(each))][:_PALETTE]
    for position, number in enumerate(numbers):
        barred = np.asarray(clashes[places[numbers[:position]]].any(axis=0))
        if barred[places[number]] and not barred.all():
            places = places.copy()
            places[number] = -1
            places = choose_places(document.centers, np.radians(document.degrees), places, np.flatnonzero(barred))
    return places


def _is_next_page(before: Document, after: Document) -> bool:
    """Whether a lesson goes on with the same caps, some of them moved. The class follows them by their colours."""
    return before.centers.shape == after.centers.shape and bool((before.centers == after.centers).all(axis=1).any())


def _inherited(before: Document, places: Ints, after: Document) -> Ints:
    """The places that caps keep through an edit, and -1 for caps that are new."""
    old = places.astype(np.intp) % _PALETTE
    if before.centers.shape == after.centers.shape:
        moved = np.count_nonzero(np.any(before.centers != after.centers, axis=1))
        if moved <= _MOST_MOVED:
            return old
    kept = np.full(len(after), -1)
    rows_at: dict[bytes, list[int]] = {}
    for row, center in enumerate(before.centers):
        rows_at.setdefault(center.tobytes(), []).append(row)
    for row, center in enumerate(after.centers):
        if rows := rows_at.get(center.tobytes()):
            kept[row] = old[rows.pop(0)]
    return kept


def choose_places(centers: Floats, angles: Floats, kept: Ints, taken: Ints | None = None) -> Ints:
    """Fill in the places that are -1 in `kept`, for caps with these `centers` (n, d) and `angles` (n,) in radians.

    Each cap in turn takes the colour that is least like its neighbours', and a few more rounds mend the early choices.
    Places in `taken` are not given out.
    """
    free = np.flatnonzero(kept < 0)
    if not len(free):
        return kept
    places = kept.copy()
    count, dimension = centers.shape
    if len(free) * count <= _MOST_PAIRS:
        neighbours, weights = _among_all(centers, angles, free)
    elif count * 2.0**dimension <= _MOST_SEARCH:
        neighbours, weights = _by_search(centers, angles, free)
    else:  # each cap has far more neighbours than there are colours
        places[free] = free % _PALETTE
        return places

    pair_costs = _pair_costs()
    is_taken = np.isin(np.arange(_PALETTE), [] if taken is None else taken)
    waiting = np.arange(len(free))
    for turn in range(_ROUNDS):
        if len(waiting) > _BATCHES:  # a batch chooses at once, so it must not follow a pattern in the file's order
            waiting = np.random.default_rng(turn).permutation(waiting)
        for batch in np.array_split(waiting, min(len(waiting), _BATCHES)):
            costs = np.einsum("mk,mkc->mc", weights[batch], pair_costs[places[neighbours[batch]]])
            tie = _TIE * costs.max(axis=1, keepdims=True)
            costs[:, is_taken] = np.inf
            best = costs <= costs.min(axis=1, keepdims=True) + tie
            # In a lattice all of a cap's neighbours may tie, and then none has any weight. Such caps take turns.
            firsts = np.where(weights[batch].any(axis=1), 0, _in_turn(free[batch]))
            ranks = (np.arange(_PALETTE) - firsts[:, None]) % _PALETTE
            places[free[batch]] = np.argmin(np.where(best, ranks, _PALETTE), axis=1)
        clashes = np.sum(weights * (places[neighbours] == places[free, None]), axis=1)
        waiting = np.flatnonzero(clashes > _ALIKE_COST * weights.max(axis=1))
        if not len(waiting):
            break
    return places


def _in_turn(numbers: Ints) -> Ints:
    """A place for each cap by its number. Steps of the golden ratio keep in time with no pattern in a list."""
    return (numbers * (5**0.5 - 1) / 2 % 1 * _PALETTE).astype(np.intp)


def _differences() -> Floats:
    """Between each two colours, in the theme and to the viewer that tell them apart worst."""
    return np.minimum(least_differences(LIGHT.caps), least_differences(DARK.caps))


def _pair_costs() -> Floats:
    """What it costs to put each two colours side by side. The extra last row is for -1, no colour yet."""
    costs = _ALIKE_COST * np.maximum(1 - _differences() / _DISTINCT, 0)
    np.fill_diagonal(costs, 1)
    return np.vstack([costs, np.zeros(_PALETTE)])


def _among_all(centers: Floats, angles: Floats, rows: Ints) -> tuple[Ints, Floats]:
    """The closest caps to each of `rows`, and their weights."""
    chords = np.sqrt(np.maximum(2 - 2 * centers[rows] @ centers.T, 0))
    closeness = _closeness(angles[rows, None], angles, chords)
    closeness[np.arange(len(rows)), rows] = 0
    most = min(_NEIGHBOURS, len(centers) - 1)
    neighbours = np.argpartition(-closeness, most, axis=1)[:, : most + 1]
    return neighbours, _weights(np.take_along_axis(closeness, neighbours, axis=1))


def _by_search(centers: Floats, angles: Floats, rows: Ints) -> tuple[Ints, Floats]:
    """The same for many caps, among those with the nearest centres."""
    from scipy.spatial import KDTree  # slow to import, and the usual first frame does without

    tree = KDTree(centers, balanced_tree=False)
    order = np.argsort(np.argsort(tree.indices)[rows])  # asking in the tree's own order is twice as fast
    chords, neighbours = tree.query(centers[rows[order]], _NEIGHBOURS_OF_MANY + 2)
    back = np.argsort(order)
    chords, neighbours = chords[back], neighbours[back]
    closeness = _closeness(angles[rows, None], angles[neighbours], chords)
    itself = neighbours == rows[:, None]
    return neighbours, _weights(np.where(itself, closeness[:, -1:], closeness)) * ~itself


def _closeness(own: Floats, others: Floats, chords: Floats) -> Floats:
    """About 1 for caps that just touch, and more for those that overlap."""
    return (own + others + _NEAREST) / np.maximum(chords, _NEAREST)


def _weights(closeness: Floats) -> Floats:
    """They fall to 0 at the last neighbour, so it does not matter which of several equally close caps that is."""
    weights = closeness**6 / (1 + closeness**4)  # steep until the caps touch; after that all count for much
    above_last = weights - weights[:, -1:]
    return np.where(above_last > _TIE * weights, above_last, 0)

"""Assigns a colour to each cap, so that neighbouring caps look different, even to colour-blind viewers.

Colours are chosen when a file is opened and first checked. Editing one cap does not change the colours of the others.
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
_MOST_PAIRS = 2_000_000  # up to this many pairs, neighbours are found by comparing every pair
_NEIGHBOURS, _NEIGHBOURS_OF_MANY = 48, 8
_MOST_SEARCH = 3e6  # the limit on n·2^d, to which the time of a k-d tree search is proportional
_DISTINCT = 0.25  # colours this far apart in RGB are not mistaken for each other
# This many caps around the deepest hole get colours at least this far apart in RGB. The palette allows that.
_MOST_UNLIKE, _UNLIKE = 4, 0.235
_ALIKE_COST = 0.08  # the cost of two colours that some viewer confuses; two equal colours cost 1
_LEAST_CHORD = 1e-7  # closer centres are treated as being this chord length apart
_BATCHES, _ROUNDS = 96, 4
_COST_TOLERANCE = 1e-9  # the relative tolerance within which two costs count as equal


def cap_colors(session: Session, numbers: ArrayLike) -> Floats:
    """Return the RGBA colours (..., 4) in which to draw some caps. `numbers` holds the caps' zero-based numbers.

    A number that belongs to none of the user's caps gets grey.
    """
    theme, places, numbers = theme_for(session.look), palette_indices(session), np.asarray(numbers, dtype=np.intp)
    is_cap = (numbers >= 0) & (numbers < session.document.numbering.first_edge)
    colors = np.tile(theme.edge, (*numbers.shape, 1))
    # The modulo gives the symmetric copies of a cap its colour.
    colors[is_cap] = theme.caps[places[numbers[is_cap] % max(len(places), 1)] % _PALETTE]
    return colors


def palette_indices(session: Session) -> Ints:
    """Return each loaded cap's colour, as an index (n,) into the theme's palette.

    The indices are remembered for each version of the caps, so undoing an edit also restores the colours.
    """
    document, palette = session.document, session.palette
    if document not in palette.color_indices:
        before = palette.last_drawn
        if before is not None and session.in_lesson and _is_next_page(before, document):
            kept = palette.color_indices[before]
        elif before is not None and not palette.newly_opened:
            kept = _inherited(before, palette.color_indices[before], document)
        else:
            kept = np.full(len(document), -1)
            palette.provisional.add(document)
        palette.color_indices[document] = assign_palette_indices(document.centers, np.radians(document.degrees), kept)
    analysis = session.analysis
    if document in palette.provisional and analysis.finding and (analysis.deepest or analysis.problem):
        places = palette.color_indices[document]
        if leaf := session.tree.failure:
            # The caps around the deepest hole, and those that meet where the recursion fails, must be told apart.
            around = document.numbering.of_rows(analysis.finding.nearest[:_MOST_UNLIKE])
            places = _without_clashes(document, places, around, _differences() < _UNLIKE)
            failing = list(dict.fromkeys([*around, *leaf.numbers, *leaf.path]))
            places = _without_clashes(document, places, failing, np.eye(_PALETTE, dtype=bool))
        palette.fix(document, places)
    palette.last_drawn, palette.newly_opened = document, False
    return palette.color_indices[document]


def initial_palette_indices(document: Document) -> Ints:
    """Choose a colour for each cap of a newly opened file, and return the colours as indices into the palette.

    This is slow for many caps, so the thread that reads the file calls it.
    """
    return assign_palette_indices(document.centers, np.radians(document.degrees), np.full(len(document), -1))


def _without_clashes(document: Document, places: Ints, numbers: list[int], clashes: NDArray[np.bool_]) -> Ints:
    """Recolour some caps so that they look different from one another. Return every cap's index in the palette.

    `places` holds every cap's present index in the palette, and `numbers` lists the caps that must differ. Caps that
    come earlier in that list choose first. `clashes[i, j]` says whether colours i and j look alike.
    """
    numbering = document.numbering
    numbers = [*dict.fromkeys(numbering.table_row(each) for each in numbers if not numbering.is_edge(each))][:_PALETTE]
    for position, number in enumerate(numbers):
        barred = np.asarray(clashes[places[numbers[:position]]].any(axis=0))
        if barred[places[number]] and not barred.all():
            places = places.copy()
            places[number] = -1
            places = assign_palette_indices(
                document.centers, np.radians(document.degrees), places, np.flatnonzero(barred)
            )
    return places


def _is_next_page(before: Document, after: Document) -> bool:
    """Guess whether two successive pages of a geometry lesson show the same caps, which should keep their colours.

    The guess is yes if the pages have equally many caps, and at least one centre is unchanged.
    """
    return before.centers.shape == after.centers.shape and bool((before.centers == after.centers).all(axis=1).any())


def _inherited(before: Document, places: Ints, after: Document) -> Ints:
    """Return the colour that each cap keeps after an edit, as an index into the palette, or -1 for a new cap.

    `places` holds each cap's index in the palette before the edit.
    """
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


def assign_palette_indices(centers: Floats, angles: Floats, kept: Ints, taken: Ints | None = None) -> Ints:
    """Choose colours for the caps that have none, so that neighbours differ. Return every cap's palette index.

    `kept` holds each cap's present palette index, or -1 if it has no colour. The palette indices in `taken` are not
    chosen. `centers` (n, d) and `angles` are the caps' centres and angular radii, in radians.
    """
    free = np.flatnonzero(kept < 0)
    if not len(free):
        return kept
    places = kept.copy()
    count, dimension = centers.shape
    if len(free) * count <= _MOST_PAIRS:
        neighbours, weights = _neighbours_by_all_pairs(centers, angles, free)
    elif count * 2.0**dimension <= _MOST_SEARCH:
        neighbours, weights = _neighbours_by_kd_tree(centers, angles, free)
    else:  # each cap has far more neighbours than there are colours
        places[free] = free % _PALETTE
        return places

    # Greedy graph colouring, in which later rounds correct the early choices.
    pair_costs = _pair_costs()
    is_taken = np.isin(np.arange(_PALETTE), [] if taken is None else taken)
    waiting = np.arange(len(free))
    for turn in range(_ROUNDS):
        # Caps in a batch choose simultaneously, so batches must not follow a pattern in the file's order.
        if len(waiting) > _BATCHES:
            waiting = np.random.default_rng(turn).permutation(waiting)
        for batch in np.array_split(waiting, min(len(waiting), _BATCHES)):
            costs = np.einsum("mk,mkc->mc", weights[batch], pair_costs[places[neighbours[batch]]])
            tie = _COST_TOLERANCE * costs.max(axis=1, keepdims=True)
            costs[:, is_taken] = np.inf
            best = costs <= costs.min(axis=1, keepdims=True) + tie
            # In a lattice all of a cap's neighbours may be equally close, and then all weights are zero. Such caps
            # cycle through the palette.
            firsts = np.where(weights[batch].any(axis=1), 0, _cyclic_indices(free[batch]))
            ranks = (np.arange(_PALETTE) - firsts[:, None]) % _PALETTE
            places[free[batch]] = np.argmin(np.where(best, ranks, _PALETTE), axis=1)
        clashes = np.sum(weights * (places[neighbours] == places[free, None]), axis=1)
        waiting = np.flatnonzero(clashes > _ALIKE_COST * weights.max(axis=1))
        if not len(waiting):
            break
    return places


def _cyclic_indices(numbers: Ints) -> Ints:
    """Return a colour for each cap, as an index into the palette that depends only on the cap's number.

    The indices advance by the golden ratio, so that a periodic list of caps does not get stripes of one colour.
    """
    return (numbers * (5**0.5 - 1) / 2 % 1 * _PALETTE).astype(np.intp)


def _differences() -> Floats:
    """Return the RGB distance between each pair of the colours that caps can have.

    Each distance is the smallest over both themes, and over normal and colour-blind vision.
    """
    return np.minimum(least_differences(LIGHT.caps), least_differences(DARK.caps))


def _pair_costs() -> Floats:
    """Return a matrix whose entry [i, j] is a penalty for giving palette colours i and j to neighbouring caps.

    Colours that look more alike have a higher penalty. An extra last row of zeros is for a neighbour with no colour
    yet.
    """
    costs = _ALIKE_COST * np.maximum(1 - _differences() / _DISTINCT, 0)
    np.fill_diagonal(costs, 1)
    return np.vstack([costs, np.zeros(_PALETTE)])


def _neighbours_by_all_pairs(centers: Floats, angles: Floats, rows: Ints) -> tuple[Ints, Floats]:
    """Find the closest neighbours of some caps by comparing all pairs, so that neighbours can get different colours.

    `rows` holds the indices of the caps to search around. Return the indices of each cap's neighbours, and a weight for
    each neighbour. A closer neighbour has a greater weight.
    """
    chords = np.sqrt(np.maximum(2 - 2 * centers[rows] @ centers.T, 0))
    closeness = _closeness(angles[rows, None], angles, chords)
    closeness[np.arange(len(rows)), rows] = 0
    most = min(_NEIGHBOURS, len(centers) - 1)
    neighbours = np.argpartition(-closeness, most, axis=1)[:, : most + 1]
    return neighbours, _weights(np.take_along_axis(closeness, neighbours, axis=1))


def _neighbours_by_kd_tree(centers: Floats, angles: Floats, rows: Ints) -> tuple[Ints, Floats]:
    """Find the nearest neighbours of some caps with a k-d tree, so that neighbours can get different colours.

    `rows` holds the indices of the caps to search around. Return the indices of each cap's neighbours, and a weight for
    each neighbour. A closer neighbour has a greater weight.
    """
    from scipy.spatial import KDTree  # slow to import, and usually not needed for the first frame

    tree = KDTree(centers, balanced_tree=False)
    order = np.argsort(np.argsort(tree.indices)[rows])  # queries in the tree's own order are twice as fast
    chords, neighbours = tree.query(centers[rows[order]], _NEIGHBOURS_OF_MANY + 2)
    back = np.argsort(order)
    chords, neighbours = chords[back], neighbours[back]
    closeness = _closeness(angles[rows, None], angles[neighbours], chords)
    itself = neighbours == rows[:, None]
    return neighbours, _weights(np.where(itself, closeness[:, -1:], closeness)) * ~itself


def _closeness(own: Floats, others: Floats, chords: Floats) -> Floats:
    """Return how close two caps are: about 1 if they touch, and more if they overlap.

    `own` and `others` are the caps' angular radii. Their sum is divided by `chords`, the distance between the centres.
    """
    return (own + others + _LEAST_CHORD) / np.maximum(chords, _LEAST_CHORD)


def _weights(closeness: Floats) -> Floats:
    """Return, for each cap and each of its k nearest neighbours, how much it matters that their colours differ.

    `closeness` (caps, k) is the sum of the two caps' radii, divided by the distance between their centres. Closer pairs
    get greater weights. The last column must hold the farthest neighbour, whose weight is 0.
    """
    weights = closeness**6 / (1 + closeness**4)  # rises steeply until the caps touch, then more slowly
    # With weight 0 at the last neighbour, it does not matter which of several equally distant caps came last.
    above_last = weights - weights[:, -1:]
    return np.where(above_last > _COST_TOLERANCE * weights, above_last, 0)

"""Finding the symmetry group to apply to a file's caps, and any group that the file's comments mention."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.point_groups import standard_spelling
from sphcov_gui.formats.conventions import CONVENTIONS, UNORDERED
from sphcov_gui.formats.native import load_json
from sphcov_gui.formats.notes import Routine, Topic
from sphcov_gui.formats.raw import read_bytes
from sphcov_gui.formats.reading import NamedSymmetry, ReadError
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.terms import Terms

_NAMING = re.compile(
    r"(?:symmetry|point[ _]?group|laue)(?:[ _]?(?:group|class|name))?[\s:=\"']+(?P<name>[-\w/]+)"
    r"(?:[\s,;]+on the (?P<side>left|right))?",
    re.IGNORECASE,
)
_TSL_CODES = {"43": "432", "62": "622", "42": "422", "22": "222"}  # as in the header of an .ang file
_BY_MATRICES = "Symmetry generators: "
_IN_RELION = {"I": "I2", "T": "T-relion"}


def default_side(terms: Terms) -> str:
    """For cap centres that are 3D rotations, return the side on which a symmetry multiplies them by default.

    `terms` says how the rotations are written. The result is "left" for ZYZ Euler angles, and otherwise "right".
    """
    return "left" if terms.rotation == "euler-zyz" else "right"


def symmetry_file(text: str | None) -> str | None:
    """If the value of `--symmetry` is the path of a file of matrices, return that path. Otherwise return None."""
    if text is None or _spelled(text):
        return None
    path = os.path.expanduser(text)
    return path if path.lower().endswith(".json") or os.path.exists(path) else None


def group_named(text: str, terms: Terms, dimension: int, side: str | None = None) -> Symmetry:
    """Return the symmetry group that `text` gives: a point group's name, or the path of a JSON list of matrices.

    The group is to act on cap centres with `dimension` coordinates. If their coordinate system (`terms`) says that they
    are 3D rotations, the group multiplies them on the given `side`, "left" or "right". Raises a ValueError for an
    invalid group.
    """
    side, path = side or default_side(terms), symmetry_file(text)
    if path:
        return _from_file(path, terms, dimension, side)
    if terms.rotation:
        # A group of rotations always includes q ↦ −q.
        return _of_rotations(text, terms, side)
    name = standard_spelling(text)
    if dimension != 3:
        cause = f"{name} acts on directions in R³ and on rotations, but these centres are in R^{dimension}"
        raise ValueError(f"{cause}; give a JSON file with a list of {dimension}×{dimension} matrices")
    return Symmetry.named(name)


def _of_rotations(group: Any, terms: Terms, side: str, name: str = "") -> Symmetry:
    symmetry = Symmetry.of_rotations(group, side, terms.scalar_first, name=name)
    if terms.rotation == UNORDERED and not symmetry.is_antipodal:
        raise ValueError("a symmetry needs to know whether the quaternions have their scalar part first or last")
    return symmetry


def _from_file(path: str, terms: Terms, dimension: int, side: str) -> Symmetry:
    name = os.path.splitext(os.path.basename(path))[0]
    try:
        matrices = load_json(read_bytes(path).decode(errors="replace"))
        if not isinstance(matrices, list):
            raise ValueError("it must hold a JSON list of matrices")
        if terms.rotation:
            return _of_rotations(matrices, terms, side, name)
        return Symmetry.from_matrices(matrices, name, dimension=dimension)
    except ValueError as error:
        raise ValueError(f"the symmetry in {path}: {error}") from None


def _spelled(name: str) -> str | None:
    try:
        return standard_spelling(name)
    except ValueError:
        return None


def relion_warning(symmetry: Symmetry) -> str:
    """Warn if the cryo-EM program RELION uses this symmetry group's name for a differently oriented group.

    Returns the text of the warning, or "".
    """
    theirs = _IN_RELION.get(symmetry.name)
    return (
        f"{symmetry.name} was set as in SciPy. For RELION's {symmetry.name}, give the symmetry {theirs}."
        if theirs
        else ""
    )


def symmetry_comments(symmetry: Symmetry) -> list[str]:
    """Return the comment lines that record a symmetry group in a saved table of caps."""
    # `symmetry_named_in` must be able to read the name and the side back.
    side = f", on the {symmetry.side}" if symmetry.side else ""
    if generators := symmetry.to_json().get("generators"):
        return [f"One row for each orbit of a group{side}.", f"{_BY_MATRICES}{generators}"]
    return [f"Symmetry: {symmetry.name}{side}", "One row for each orbit."]


def symmetry_named_in(remarks: Sequence[str]) -> NamedSymmetry | None:
    """Return the first point group that a file's comments name, as in `symmetry: D6` or `Laue class m-3m`, or None."""
    for remark in remarks:
        for found in _NAMING.finditer(remark):
            name = _spelled(_TSL_CODES.get(found["name"], found["name"]))
            if name not in (None, "C1", "1"):
                return NamedSymmetry(str(name), found["side"] and found["side"].lower())
    return None


def symmetry_to_apply(state: ReadState, dimension: int, saved: Symmetry | None, antipodal: bool) -> Symmetry | None:
    """Return the symmetry group to apply to the caps in a file, or None.

    A group in the user's options takes precedence over `saved`, the group stored in the file. If `antipodal` is true,
    the group also maps each point to its opposite.
    """
    given, terms = state.user_options, state.terms
    if given.symmetry_side and not terms.rotation:
        raise ReadError("--symmetry-side is for rotations, and these centres were not read as rotations")
    try:
        symmetry = _given_symmetry(state, dimension) if given.symmetry else saved
        if symmetry is None:
            _note_unapplied(state)
            if terms.rotation:
                return Symmetry.of_rotations("C1", given.symmetry_side or default_side(terms), terms.scalar_first)
            return Symmetry.antipodal(dimension) if antipodal else None
        if given.symmetry_side not in (None, symmetry.side):
            symmetry = symmetry.on_side(str(given.symmetry_side))
        return symmetry.with_antipodes() if antipodal else symmetry
    except ReadError:
        raise
    except ValueError as error:
        raise ReadError(str(error)) from None


def ask_for_quaternion_order(state: ReadState, dimension: int) -> None:
    """Ask the user whether a file's quaternions are ordered wxyz or xyzw, if that is unknown and matters.

    The order matters when a symmetry group is to multiply the quaternions. The question is raised as an exception.
    """
    given, terms = state.user_options, state.terms
    if dimension != 4 or not given.symmetry or terms.rotation not in (None, UNORDERED):
        return
    if terms.rotation is None and symmetry_file(given.symmetry):  # 4×4 matrices act on any points of S³
        return
    if terms.rotation is None or _spelled(given.symmetry) not in ("C1", "1"):
        layouts = ("quaternion-wxyz", "quaternion-xyzw")
        answers: list[Answer] = [(CONVENTIONS[layout].title, {"layout": layout}) for layout in layouts]
        raise state.doubt("Which of the four numbers of each row is a quaternion's scalar part?", answers)


def _given_symmetry(state: ReadState, dimension: int) -> Symmetry:
    given, terms, named = state.user_options, state.terms, symmetry_named_in(state.remarks)
    assert given.symmetry
    side = given.symmetry_side or (named and named.side) or None
    symmetry = group_named(given.symmetry, terms, dimension, side)
    if terms.rotation and not symmetry.is_antipodal:
        product = "R·S" if symmetry.side == "right" else "S·R"
        state.note(
            Routine(
                f"Each symmetry S of {symmetry.name} acts on the {symmetry.side}: R becomes {product}.", Topic.SYMMETRY
            )
        )
    if terms.rotation in ("euler-zyz", "rotation-vector") and (warning := relion_warning(symmetry)):
        state.note(warning, Topic.SYMMETRY)
    if terms.rotation and symmetry.is_antipodal and symmetry.name not in ("C1", "1"):
        state.note(f"{symmetry.name} changes nothing: mirrors and the inversion do not act on rotations.")
    if symmetry.is_antipodal:
        _note_unapplied(state)
    elif named and (terms.rotation or dimension == 3) and named.name != symmetry.name:
        state.note(
            f"The file names the symmetry {named.name}. The one given, {symmetry.name}, was applied.", Topic.SYMMETRY
        )
    return symmetry


def _note_unapplied(state: ReadState) -> None:
    """If a file of caps mentions a symmetry group, tell the user that it was not applied, and how to apply it."""
    # Applying the group unasked could make the program report wrongly that the caps cover.
    if named := symmetry_named_in(state.remarks):
        flags = named.flags(default_side(state.terms) if state.terms.rotation else None)
        state.note(
            f"The file names the symmetry {named.name}, which was not applied. To apply it, use {flags}.",
            Topic.SYMMETRY,
        )
    elif any(remark.startswith(_BY_MATRICES) for remark in state.remarks):
        state.note(
            "The file lists the matrices of a symmetry, which was not applied. "
            "To apply it, save them as a JSON file and give that to --symmetry.",
            Topic.SYMMETRY,
        )

"""Readers for astronomical tables: ECSV, FITS, VOTable, IPAC and CDS. Astropy is imported only for such a file."""

from __future__ import annotations

import importlib.util
import io
import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from sphcov_gui.formats import limits
from sphcov_gui.formats.readers.archives import reporting_damage
from sphcov_gui.formats.readers.nested import choose_part
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import names_coordinates, pairs
from sphcov_gui.formats.table.tables import from_columns
from sphcov_gui.formats.table.units import marking_logarithms, stated_unit, unit_named
from sphcov_gui.formats.text.cells import split, split_lines
from sphcov_gui.formats.text.rows import from_sheet

_EXACT_IN_A_FLOAT = 10**15
_WIDEST_VECTOR = 24  # a wider column is a spectrum or the like
# Each frame is listed under its names in both VOTable 1.4 and 1.5.
_COOSYS_FRAMES = {
    **dict.fromkeys(("eq_FK4", "FK4"), "FK4"),
    **dict.fromkeys(("ecl_FK4", "ecl_FK5", "ECLIPTIC"), "ecliptic"),
    **dict.fromkeys(("galactic", "GALACTIC"), "galactic"),
    **dict.fromkeys(("supergalactic", "SUPER_GALACTIC"), "supergalactic"),
}
"""A map from the celestial coordinate frames named in astronomical VOTable files to this program's names.

ICRS and FK5 are left out, because the program assumes equatorial coordinates by default.
"""
_BY_UCD = {"pos.eq.ra": "ra", "pos.eq.dec": "dec"}


def from_ecsv(state: ReadState, text: str) -> Reading:
    """Read the caps in an ECSV table, Astropy's CSV format with a YAML header.

    If Astropy is not installed or rejects the file, the file is read as an ordinary text table.
    """
    if _has_astropy():
        try:
            table = _ascii_table(text, "ecsv")
        except ReadError as error:
            state.note(f"It was read as a plain table, since {error.cause}.")
        else:
            return _from_table(state, table)
    sheet = split(state, text)
    sheet.units = _ecsv_units(text)
    return from_sheet(state, sheet)


def from_ipac(state: ReadState, text: str) -> Reading:
    """Read the caps in an IPAC table."""
    _need_astropy("an IPAC table")
    return _from_table(state, _ascii_table(text, "ipac"))


def from_cds(state: ReadState, text: str) -> Reading:
    """Read the caps in a CDS table with a byte-by-byte description, as journals and VizieR publish them."""
    _need_astropy("a CDS table")
    return _from_table(state, _ascii_table(text, "cds"))


def from_fits(state: ReadState, data: bytes) -> Reading:
    """Read the caps in one of the tables of a FITS file."""
    _need_astropy("a FITS file")
    from astropy.io import fits
    from astropy.table import Table

    with reporting_damage("FITS file"), fits.open(io.BytesIO(data), disable_image_compression=True) as units:
        parts: dict[str, Any] = {}
        for number, unit in enumerate(units):
            if isinstance(unit, fits.BinTableHDU | fits.TableHDU) and not unit.header.get("ZIMAGE"):
                parts[unit.name if unit.name and unit.name not in parts else str(number)] = unit
        if not parts:
            raise ReadError("the FITS file holds images but no table; export the centres as a table with RA and DEC")
        unit = parts[_choose(state, {name: part.columns.names for name, part in parts.items()})]
        if unit.header.get("PIXTYPE") == "HEALPIX" or "MOCORDER" in unit.header or "MOCDIM" in unit.header:
            raise ReadError("it is a HEALPix map, of pixels and not of caps; export the fields' RA, DEC and RADIUS")
        if {"SHAPE", "X", "Y"} <= {name.upper() for name in unit.columns.names}:
            raise ReadError("it is a FITS region file, with shapes in pixels; save them for ds9 in a sky system")
        limits.check_count(unit.header["NAXIS2"], limits.MAX_ROWS, "rows")
        table = Table.read(unit, unit_parse_strict="silent")
        in_fk4 = str(unit.header.get("RADESYS", unit.header.get("RADECSYS"))).startswith("FK4")
    return _from_table(state, table, in_fk4)


def from_votable(state: ReadState, text: str) -> Reading:
    """Read the caps in one of the tables of a VOTable."""
    _need_astropy("a VOTable")
    from astropy.io import votable

    if re.search(r"<!ENTITY|<(\w+:)?STREAM\b[^<]*\bhref\s*=", text):
        raise ReadError("the VOTable points to data elsewhere, which is never fetched; save it with its rows inside")
    # Astropy allocates arrays of the stated size at once.
    for size in re.findall(r"""\b(?:nrows|arraysize)\s*=\s*["']([\dx]{1,99})""", text):
        limits.check_count(math.prod(map(int, re.findall(r"\d+", size))), limits.MAX_ROWS, "rows, or cells in a row")
    statuses = " ".join(re.findall(r"<(?:\w+:)?INFO\b[^<>]*\bQUERY_STATUS\b[^<>]*>", text))
    if re.search(r"""value\s*=\s*["']ERROR""", statuses):
        raise ReadError("the VOTable reports that its query failed; run the query again")
    if re.search(r"""value\s*=\s*["']OVERFLOW""", statuses):
        state.note("The server truncated this table at its limit of rows, so some caps are missing.")
    as_utf8 = re.sub(r"\A\s*(<\?xml[^>]*\?>)?", '<?xml version="1.0"?>', text).encode(errors="replace")
    with reporting_damage("VOTable"):
        parts: dict[str, Any] = {}
        document = votable.parse(io.BytesIO(as_utf8), verify="ignore")
        for number, part in enumerate(document.iter_tables(), 1):
            parts[part.name if part.name and part.name not in parts else str(number)] = part
        if not parts:
            raise ReadError("the VOTable holds no table")
        name = _choose(state, {name: [field.name for field in part.fields] for name, part in parts.items()})
        table = parts[name].to_table(use_names_over_ids=True)
        systems = {system.ID: _COOSYS_FRAMES.get(system.system) for system in document.iter_coosys()}
        only = next(iter(systems)) if len(systems) == 1 else None
        frames = {field.name: systems.get(field.ref or only) for field in parts[name].fields}
    reading = _from_table(state, table)
    sample = reading.sample
    used = {frames.get(sample.names[i]) for i in sample.roles if i < len(sample.names)} if sample else set()
    return _in_frame(reading, frame) if len(stated := used - {None}) == 1 and (frame := stated.pop()) else reading


def _in_frame(reading: Reading, frame: str) -> Reading:
    """Return a copy of the caps read from a file (`reading`), marked with a celestial frame such as "FK4".

    If the file's column names contradict that frame, the caps are returned unchanged.
    """
    terms = reading.terms
    if terms.pair != ("ra-dec" if frame == "FK4" else "lon-lat") or terms.frame not in (None, "equatorial"):
        return reading
    return replace(reading, terms=replace(terms, kind="sky", frame=frame))


def _has_astropy() -> bool:
    return importlib.util.find_spec("astropy") is not None


def _need_astropy(what: str) -> None:
    if not _has_astropy():
        raise ReadError(f"it is {what}, which needs Astropy, the optional extra sky: run pip install astropy")


def _ascii_table(text: str, form: str) -> Any:
    from astropy.io import ascii

    with reporting_damage(f"{form.upper()} table"):
        return ascii.read(split_lines(text), format=form, guess=False)


def _choose(state: ReadState, headers: dict[str, list[str]]) -> str:
    likely = [name for name, header in headers.items() if names_coordinates(header)] or list(headers)
    return choose_part(state, likely, list(headers), "table")


def _from_table(state: ReadState, source: Any, in_fk4: bool = False) -> Reading:
    from astropy.table import represent_mixins_as_columns

    limits.check_count(len(source), limits.MAX_ROWS, "rows")
    found: list[tuple[str, Any, str | None, str]] = []
    with reporting_damage("table"):
        # Astropy splits a column of coordinates into coord.lon and coord.lat, and these names omit the frame.
        frames = {name: source[name].frame.name for name in source.colnames if hasattr(source[name], "frame")}
        columns = list(represent_mixins_as_columns(_with_physical_units(source)).itercols())
        units = marking_logarithms(["" if column.unit is None else str(column.unit) for column in columns])
        for column, unit in zip(columns, units, strict=True):
            ucd = str((column.meta or {}).get("ucd") or "").lower()
            if column.ndim == 1:
                found.append((column.name, *_values_and_unit(column, unit), ucd))
            elif column.ndim == 2 and column.shape[1] <= _WIDEST_VECTOR:
                stem = "x" if column.name.lower() in ("xyz", "pos", "position", "center", "vec") else column.name
                found += [(f"{stem}{i + 1}", *_values_and_unit(column[:, i], unit), "") for i in range(column.shape[1])]
    if not found:
        raise ReadError("the table has no columns of single numbers")
    names, values, stated, ucds = zip(*found, strict=True)
    table = Columns(names, values)
    table.names = [replace(name, unit=unit or name.unit) for name, unit in zip(table.names, stated, strict=True)]
    if len(pairs(table.names)) != 1:
        _name_by_ucd(table, ucds)
    _name_by_frame(table, frames)
    reading = from_columns(state, table)
    return _in_frame(reading, "FK4") if in_fk4 else reading


def _with_physical_units(table: Any) -> Any:
    """Convert the columns of an Astropy table that have logarithmic units to ordinary values, in place."""
    from astropy import units

    for name in table.colnames:
        unit = getattr(table[name], "unit", None)
        physical = unit.physical_unit if isinstance(unit, units.DexUnit) else None
        if scaled := re.fullmatch(r"\[(\d.*)\]", str(unit)):  # Astropy does not know [0.1arcmin]
            physical = units.Unit(scaled[1], format="cds", parse_strict="silent")
        if physical is not None:
            logarithms: Any = np.ma.filled(np.ma.asarray(table[name].value, dtype=float), np.nan)
            table[name] = np.asarray(10**logarithms) * physical
    return table


def _name_by_frame(table: Columns, frames: dict[str, str]) -> None:
    """Tag a table's longitude and latitude columns with their celestial frame, if it is FK4 or ecliptic.

    `frames` maps a prefix of column names to the name of a frame. For example, {"coord": "fk4"} tags the columns
    coord.lon and coord.lat as FK4.
    """
    for pair in pairs(table.names):
        frame = frames.get(table.names[pair.azimuth].text.rpartition(".")[0], "")
        if found := re.search("fk4|ecliptic", frame):
            for index in pair[:2]:
                table.names[index] = replace(table.names[index], key=table.names[index].key + found[0])


def _values_and_unit(column: Any, unit_text: str) -> tuple[Any, str | None]:
    """Return an Astropy column's values and unit. The values are numbers, with NaN where masked, or else strings.

    Angles in a unit that this program does not support are converted to degrees.
    """
    values = np.ma.asarray(column.data)
    unit = stated_unit(unit_text)
    kind = values.dtype.kind
    if kind not in "fiu" or (kind != "f" and np.abs(values.filled(0)).max(initial=0) >= _EXACT_IN_A_FLOAT):
        cells = (cell.decode(errors="replace") if isinstance(cell, bytes) else cell for cell in values.tolist())
        return ["" if cell is None else str(cell).strip() for cell in cells], unit
    numbers = np.asarray(np.ma.filled(values.astype(float), np.nan))
    if unit and not unit_named(unit) and column.unit.is_equivalent("deg"):
        return numbers * column.unit.to("deg"), "deg"
    return numbers, unit


def _name_by_ucd(table: Columns, ucds: tuple[str, ...]) -> None:
    """Rename to ra and dec the two table columns that a VOTable marks as the main position on the sky.

    `ucds` has each column's Unified Content Descriptor, such as "pos.eq.ra;meta.main".
    """
    for wanted in (";meta.main", ""):
        found = [[i for i, ucd in enumerate(ucds) if ucd == word + wanted] for word in _BY_UCD]
        if all(len(columns) == 1 for columns in found):
            for (index,), key in zip(found, _BY_UCD.values(), strict=True):
                table.names[index] = replace(table.names[index], key=key)
            return


def _ecsv_units(text: str) -> dict[str, str]:
    """Return the unit of each column that has one in an ECSV header, whose YAML may be in block or flow style."""
    header = "\n".join(line[1:] for line in split_lines(text) if line.startswith("#"))
    columns = re.split(r"(?m)^ ?(?:meta|schema|delimiter):", header.partition("datatype:")[2])[0]
    units = {}
    for entry in re.split(r"(?m)^ {0,3}- ", columns):
        values = dict(reversed(re.findall(r"""(?m)(?:^ *|[{,]\s*)(name|unit): *['"]?([^,}'"\n]*)""", entry)))
        if len(values) == 2:
            units[values["name"].strip()] = values["unit"].strip()
    return units

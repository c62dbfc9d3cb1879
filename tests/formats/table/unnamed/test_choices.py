"""Every choice of a question must do what its label says. The labels are read here as a user would read them."""

import re
from itertools import product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.formats import Doubt, ReadError, ReadOptions, read_text


def tables():
    """Centres of several kinds, with other columns before and after them, and perhaps a row of zeros."""
    random, count = np.random.default_rng(1), 16
    normal = random.normal(size=(count, 4))
    around, down = random.uniform(0, 360, count), random.uniform(0, 180, count)
    centres = {
        "unit": normal[:, :3] / np.linalg.norm(normal[:, :3], axis=1)[:, None],
        "quaternions": normal / np.linalg.norm(normal, axis=1)[:, None],
        "circle": normal[:, :2] / np.linalg.norm(normal[:, :2], axis=1)[:, None],
        "Gaussian": normal[:, :3],
        "lattice": random.choice([-0.5, -0.25, 0.25, 0.5], (count, 3)),
        "degrees": np.column_stack([around, down - 90]),
        "radians": np.radians(np.column_stack([down, around])),
        "Euler": np.column_stack([around, down, random.uniform(0, 360, count)]),
    }
    others = {
        "nothing": np.empty((count, 0)),
        "constant": np.full((count, 1), 2.5),
        "shells": random.choice([700.0, 1400, 2100], (count, 1)),
        "small": random.uniform(0.1, 0.9, (count, 1)),
        "sizes": random.uniform(10, 60, (count, 1)),
    }
    for (centre, vectors), before, after in product(centres.items(), others, others):
        if "nothing" in (before, after) or random.random() < 0.25:
            table = np.hstack([others[before], vectors, others[after]])
            yield f"{before} {centre} {after}", table
            yield f"zeros, {before} {centre} {after}", np.vstack([np.zeros(table.shape[1]), table])
    yield "turned", centres["Gaussian"].T
    yield "turned angles", centres["degrees"].T
    yield "flat", centres["Gaussian"][:6].reshape(-1, 1)


def outcomes(text, options, path=()):
    """Each way through the questions, as (question, label) pairs, with the reading that it ends in."""
    try:
        yield path, read_text(text, options)
    except Doubt as doubt:
        assert len(path) < 4, f"the questions never end: {path}"
        for choice in doubt.choices:
            yield from outcomes(text, choice.options, (*path, (doubt.question, choice.label)))
    except ReadError as error:
        yield path, error


def from_angles(azimuth, other, polar):
    up = np.pi / 2 - other if polar else other
    return np.column_stack([np.cos(up) * np.cos(azimuth), np.cos(up) * np.sin(azimuth), np.sin(up)])


def promised(table, path):
    """The centres that the labels promise, in each way that they leave open, and the caps' angles or None."""
    said = " ".join(label for _, label in path).lower()
    radians = table if "radians" in said else np.radians(table)
    centres = sizes = None
    for question, label in path:
        if question.startswith("With the table turned"):
            table, radians = table.T, radians.T
        numbers = [int(word) - 1 for word in re.findall(r"\d+", label)]
        asked = int(found[1]) - 1 if (found := re.match(r"Column (\d+) (does not|is the same)", question)) else None
        if label in ("Radians", "Degrees") or "below π" in question:
            continue
        if asked is not None and label.startswith("A coordinate"):
            centres = [table[:, first : first + numbers[0] + 1] for first in range(asked + 1)]
        elif asked == 0:
            centres = [table[:, 1:]]
        elif asked is not None:
            centres = [table[:, :asked]]
            if "cosine" in label:
                sizes = np.degrees(np.arccos(table[:, asked]))
            elif "angle" in label:
                sizes = np.degrees(radians[:, asked])
        elif label.startswith("x, y and z are"):
            centres = [table[:, numbers]]
        elif "are a quaternion" in label:
            centres = [table[:, numbers[0] : numbers[1] + 1]]
        elif "rotation vector" in label:
            centres = [np.roll(Rotation.from_rotvec(radians[:, numbers]).as_quat(), 1, axis=1)]
        elif label.startswith("Rotations"):
            axes = "ZXZ" if "z, x" in label else "ZYZ" if "z, y" in label else "ZYX"
            centres = [np.roll(Rotation.from_euler(axes, radians[:, numbers or [0, 1, 2]]).as_quat(), 1, axis=1)]
        elif label.startswith("Column"):
            centres = [from_angles(*radians[:, numbers].T, polar="z axis" in label)]
        elif ", then " in label:
            order = 1 if label.lower().startswith(("longitude", "azimuth")) else -1
            rows = radians.T if "wider" in question else radians
            start = int(rows.shape[1] == 3 and np.ptp(rows[:, 0]) == 0)  # the sphere's radius may come first
            centres = [from_angles(*rows[:, start : start + 2].T[::order], polar="z axis" in label)]
        elif label.startswith("The same, and then"):
            return None, [table[:, 2], np.degrees(table[:, 2])]
        elif label.startswith(("All but the first", "In the columns")):
            centres = [table[:, 1:] if "first" in label else table.T]
        elif re.fullmatch(
            r"All \d+ columns of numbers are coordinates|Centres of \d+ coordinates|In the rows.*", label
        ):
            centres = [table]
        elif re.fullmatch(r"\d+ centres? of \d+ coordinates", label):
            centres = [table.reshape(numbers[0] + 1, numbers[1] + 1)]
        elif label.startswith(("From the centre of that", "From the origin")):
            centres = None
        else:
            pytest.fail(f"this test cannot read the label {label!r}, of the question {question!r}")
    return centres, None if sizes is None else [sizes]


def agree(expected, found):
    """Whether these are the same directions. A row of zeros may have been dropped."""
    expected = expected[np.abs(expected).max(axis=1) > 0]
    expected = expected / np.linalg.norm(expected, axis=1)[:, None]
    return expected.shape == found.shape and np.allclose(expected, found, atol=1e-9)


def test_every_choice_does_what_it_says():
    checked, broken = 0, []
    for name, table in tables():
        text = "\n".join(" ".join(map(repr, row)) for row in table.tolist())
        for path, reading in outcomes(text, ReadOptions(antipodal=False)):
            if not path:
                continue
            checked += 1
            if isinstance(reading, ReadError):
                broken.append((name, path, reading.cause))
                continue
            centres, sizes = promised(table, path)
            rows = reading.centers[: len(reading.centers) // (2 if reading.options.antipodal else 1)]
            if centres and not any(agree(each, rows) for each in centres):
                broken.append((name, path, reading.notes))
            elif (sizes is None) != (reading.degrees is None):
                broken.append((name, path, "angles"))
            elif sizes and not any(np.allclose(each[-len(rows) :], reading.degrees[: len(rows)]) for each in sizes):
                broken.append((name, path, "wrong angles"))
    assert checked > 300
    assert not broken, "\n".join(map(str, broken))


def test_the_first_column_is_dropped_also_beside_a_row_of_zeros():
    directions = np.array([row for row in product((-0.25, 0, 0.25), repeat=3) if any(row)])
    rows = [[0, 0, 0, 0], *([700 * np.count_nonzero(row), *row] for row in directions)]
    reading = read_text("\n".join(" ".join(map(str, row)) for row in rows), ReadOptions(dimension=3, antipodal=False))
    assert agree(directions, reading.centers)


@pytest.mark.parametrize("unit", [1, np.pi / 180])
@pytest.mark.parametrize("zone", [(360, 180, 360), (360, 90, 90), (360, 180, 1)])
def test_a_sorted_grid_of_three_angles_gets_the_euler_choices(zone, unit):
    grid = np.array(list(product(*(np.linspace(0.05 * end, 0.95 * end, 12) for end in zone)))) * unit
    with pytest.raises(Doubt) as raised:
        read_text("\n".join(f"{a:.3f} {b:.3f} {c:.3f}" for a, b, c in grid))
    assert {"euler-zxz", "euler-zyz", "euler-zyx"} <= {choice.options.layout for choice in raised.value.choices}


def test_choices_fit_the_last_rows_too():
    """The first rows alone would allow the first column to be a latitude."""
    longitudes, latitudes = np.linspace(0, 359, 3000), np.random.default_rng(0).uniform(-80, 80, 3000)
    rows = [f"{lon:.3f} {lat:.3f} {9000.5 + lon} 0.5" for lon, lat in zip(longitudes, latitudes, strict=True)]
    found = list(outcomes("\n".join(rows), ReadOptions(antipodal=False)))
    assert len(found) > 1 and not [reading for _, reading in found if isinstance(reading, ReadError)]

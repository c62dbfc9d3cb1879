"""The choices of the questions about tables with a header. Each is tied to its label, and none may be left untested."""

import numpy as np
import pytest

from sphcov_gui.formats import Doubt, read_text

RADIAN = np.degrees(1)


def at(lon, lat):
    lon, lat = np.radians([lon, lat])
    return [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]


def unit(*vector):
    return np.divide(vector, np.linalg.norm(vector))


# For each table, the words of each label, with the first centre and the first cap angle that they promise.
CASES = {
    "lon,lat\n1.5,0.5\n-2,1": {"Radians": (at(1.5 * RADIAN, 0.5 * RADIAN), None), "Degrees": (at(1.5, 0.5), None)},
    "x,y,z,w\n1,2,2,4\n3,1,0,7\n0,1,5,1": {"fourth": (unit(1, 2, 2, 4), None), "weight": (unit(1, 2, 2), None)},
    "x,y,z,theta\n0,0,1,0.5": {
        "cosine": ([0, 0, 1], 60),
        "in radians": ([0, 0, 1], RADIAN / 2),
        "in degrees": ([0, 0, 1], 0.5),
    },
    "ra,dec,radius [px]\n100,20,1.5\n200,-20,2": {
        "in degrees": (at(100, 20), 1.5),
        "arcminutes": (at(100, 20), 1.5 / 60),
        "arcseconds": (at(100, 20), 1.5 / 3600),
        "in radians": (at(100, 20), 1.5 * RADIAN),
        "kilometres": (at(100, 20), 1.5 * RADIAN / 6371.0088),
        "ignore": (at(100, 20), None),
    },
    "x,y,z,radius_km\n0,0,1,1111.950802\n0,1,0,5": {"along the ground": ([0, 0, 1], 10), "ignore": ([0, 0, 1], None)},
    "ra,dec\n2,70\n9,-60\n20,10": {"Hours": (at(30, 70), None), "Degrees": (at(2, 70), None)},
    "theta,phi\n30,100\n170,120": {
        '"phi" is the azimuth and "theta" the angle from': (at(100, 60), None),
        '"theta" is the azimuth and "phi" the angle from': (at(30, -10), None),
    },
    "start_lon,start_lat,end_lon,end_lat\n10,20,30,40": {"start": (at(10, 20), None), "end": (at(30, 40), None)},
    "x,y,z,qw,qx,qy,qz\n1,2,2,0.6,0,0.8,0": {
        "quaternions": ([0.6, 0, 0.8, 0], None),
        "positions": (unit(1, 2, 2), None),
    },
    "x,y,z,rotvec_x_deg,rotvec_y_deg,rotvec_z_deg\n1,2,2,0,90,0": {
        "rotations": (unit(1, 0, 1, 0), None),
        "positions": (unit(1, 2, 2), None),
    },
    "rot,tilt,psi\n0,90,0\n10,20,30": {
        "Directions": ([1, 0, 0], None),
        "z, x and z": (unit(1, 1, 0, 0), None),
        "z, y and z": (unit(1, 0, 1, 0), None),
        "yaw": (unit(1, 0, 1, 0), None),
    },
    "X,Y,name\n100,40,a\n-20,10,b\n5,-60,c": {"Longitude": (at(100, 40), None), "2 coordinates": (unit(100, 40), None)},
    "x,y,z,ra,dec\n1,2,2,100,20\n50,1,0,200,-20": {"angles": (at(100, 20), None), "coordinates": (unit(1, 2, 2), None)},
    "x;y\n1,500;2\n3;1": {"decimal comma": (unit(1.5, 2), None), "thousands": (unit(1500, 2), None)},
    '{"a": [[1, 0], [0, 1]], "b": [[0, -1], [1, 0]]}': {'"a"': ([1, 0], None), '"b"': ([0, -1], None)},
}


@pytest.mark.parametrize("text", CASES)
def test_every_choice_does_what_it_says(text):
    with pytest.raises(Doubt) as raised:
        read_text(text)
    assert len(raised.value.choices) == len(CASES[text])
    for choice in raised.value.choices:
        ((centre, degrees),) = (promise for words, promise in CASES[text].items() if words in choice.label)
        reading = read_text(text, choice.options)
        np.testing.assert_allclose(reading.centers[0], centre, atol=1e-12, err_msg=choice.label)
        assert (None if reading.degrees is None else reading.degrees[0]) == pytest.approx(degrees), choice.label

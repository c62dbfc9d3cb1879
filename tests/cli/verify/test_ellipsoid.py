import json

import pytest

from sphcov_gui.cli import main


@pytest.mark.parametrize(
    ("km", "flags", "noted"),
    [(10_030, [], True), (9_990, [], True), (10_100, [], False), (10_030, ["--body-radius", "3389.5"], False)],
)
def test_a_margin_within_the_error_of_a_spherical_earth_gets_a_note(tmp_path, capsys, km, flags, noted):
    (tmp_path / "a.csv").write_text(f"lat,lon,cap_radius_km\n90,0,{km}\n-90,0,{km}\n")  # the equator is 10,008 km away
    main(["verify", str(tmp_path / "a.csv"), "--json", *flags])
    assert ("WGS 84" in " ".join(json.loads(capsys.readouterr().out)["notes"])) == noted

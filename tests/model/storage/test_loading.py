from pathlib import Path

from sphcov_gui.model.storage.loading import Request


def test_a_polygons_file_is_known_as_an_input_however_its_path_was_typed():
    regions = ("Polygon =~/corners.csv", "polygon=0,0:10,0:0,10", "hull")
    assert Request(regions=regions).other_files == [Path.home() / "corners.csv"]

"""Exports a 3D model of the sphere with its caps, and of their stereographic projection, as a glTF or VTK file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyvista as pv
import trimesh
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.recursion.inversion import images_of
from sphcov_gui.scene.output.surfaces import MeshSource
from sphcov_gui.scene.theme import LIGHT, faded, mixed

# Caps of each colour are raised above those of the previous colour by this fraction of the sphere's radius. Otherwise
# overlaps would flicker.
_LAYER = 0.002
_IMAGE_RADIUS, _IMAGE_MIDDLE = 1.2, np.array([2.7, 0, 0])
_NEAREST_BALLS, _BALL_OPACITY = 4, 0.6
_UP_IS_Y = np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]])  # glTF's up is y, and ours is z


@dataclass(frozen=True, eq=False)
class _Part:
    name: str
    points: Floats
    faces: np.ndarray
    color: Floats


def model_file(source: MeshSource, kind: str, monitor: Monitor) -> bytes:
    """Return the bytes of a 3D model file of the caps, their stereographic projections, and the uncovered areas.

    `kind` is "glb" for a coloured glTF model, or "vtp" for VTK meshes with their data arrays.
    """
    if kind == "vtp":
        return _vtp(source.meshes(monitor))
    scene = trimesh.Scene()
    for part in _parts(source, source.hole_surfaces(monitor)):
        mesh = trimesh.Trimesh(part.points, part.faces, process=False)
        mesh.remove_unreferenced_vertices()
        material = trimesh.visual.material.PBRMaterial(
            baseColorFactor=np.append(part.color[:3] ** 2.2, part.color[3]),  # glTF's colours are linear
            metallicFactor=0.0,
            roughnessFactor=0.7,
            doubleSided=True,
            alphaMode="OPAQUE" if part.color[3] == 1 else "BLEND",
        )
        mesh.visual = trimesh.visual.TextureVisuals(material=material)
        scene.add_geometry(mesh, node_name=part.name, geom_name=part.name)
    return bytes(trimesh.exchange.gltf.export_glb(scene, include_normals=True))


def _vtp(blocks: pv.MultiBlock) -> bytes:
    """Merge several PyVista meshes into one, and return it as the bytes of a VTP file.

    The cell array "part" numbers the mesh that each cell came from. If a mesh lacks a cell array that another has, its
    cells get -1 in that array.
    """
    parts = [block for block in blocks if block.n_cells]
    names = {name for part in parts for name in part.cell_data}
    for number, part in enumerate(parts):
        part.clear_point_data()
        for name in names:
            part.cell_data[name] = np.asarray(part.cell_data.get(name, np.full(part.n_cells, -1)), dtype=float)
        part.cell_data["part"] = np.full(part.n_cells, number)
    writer = vtkXMLPolyDataWriter()
    writer.SetInputData(parts[0].append_polydata(*parts[1:]))
    writer.SetDataModeToBinary()
    writer.WriteToOutputStringOn()
    writer.Write()
    return str(writer.GetOutputString()).encode()


def _parts(source: MeshSource, holes: pv.PolyData) -> Iterator[_Part]:
    """Yield the coloured meshes of an exported 3D model: the sphere, its caps, and its uncovered areas in red.

    The model also shows the caps' stereographic projection, beside the sphere. `holes` is a mesh of the uncovered
    areas.
    """
    flat, count = source.caps.dimension == 3, len(source.caps)
    palette, shades = np.unique(source.colors, axis=0, return_inverse=True)
    if flat:
        palette = mixed(LIGHT.ground, palette, 0.7)
        palette[:, 3] = 1
    # On S³, whole caps would hide one another, so only their centres are marked.
    globe, caps = pv.Icosphere(nsub=4), source.cap_surfaces() if flat else _beads(source)
    ground = LIGHT.outside if flat else faded(LIGHT.outside, 0.12)
    yield _Part("sphere", np.array(globe.points) * (1 - _LAYER) @ _UP_IS_Y, globe.regular_faces, ground)

    to_model = _ImagePlacement(source)
    image_mesh = source.image_surfaces()
    in_chart = np.array(image_mesh.points) @ source.chart.axes.T if flat else np.array(image_mesh.points)
    for shade, color in enumerate(palette):
        lift, own = flat * _LAYER * (shade + 1), shades.ravel() == shade
        faces = caps.regular_faces.reshape(count, -1, 3)[own].reshape(-1, 3)
        yield _Part(f"caps {shade + 1}", np.array(caps.points) * (1 + lift) @ _UP_IS_Y, faces, color)
        faces = image_mesh.regular_faces.reshape(count, -1, 3)[own & to_model.shown]
        if len(faces):
            shown = color if flat else faded(color, _BALL_OPACITY)
            yield _Part(f"images {shade + 1}", to_model(in_chart, lift), faces.reshape(-1, 3), shown)

    if holes.n_cells:
        yield _Part("holes", np.array(holes.points) @ _UP_IS_Y, holes.regular_faces, LIGHT.hole)
        points = to_model(source.chart.to_image(holes.point_data["on_sphere"]), 0)
        near = np.linalg.norm(points - _IMAGE_MIDDLE, axis=1) < _IMAGE_RADIUS
        if len(faces := holes.regular_faces[near[holes.regular_faces].all(axis=1)]):
            yield _Part("images of holes", np.nan_to_num(points), faces, LIGHT.hole)
        marker = pv.Icosphere(0.025, source.place(source.focus) * (1 + flat * 0.03), nsub=2)
        yield _Part("deepest point", np.array(marker.points) @ _UP_IS_Y, marker.regular_faces, LIGHT.hole)
        if not flat:
            marker = pv.Icosphere(0.025, _IMAGE_MIDDLE, nsub=2)
            yield _Part("image of the deepest point", np.array(marker.points), marker.regular_faces, LIGHT.hole)


def _beads(source: MeshSource) -> pv.PolyData:
    """Return a mesh with a small sphere at the centre of each cap, for a 3D model that maps all of S³ into a ball."""
    bead = pv.Icosphere(0.16 / max(len(source.caps), 24) ** (1 / 3), nsub=2 if len(source.caps) < 500 else 1)
    points = source.place(source.caps.centers)[:, None] + np.array(bead.points)
    faces = bead.n_points * np.arange(len(points))[:, None, None] + bead.regular_faces
    return pv.PolyData.from_regular_faces(points.reshape(-1, 3), faces.reshape(-1, 3))


class _ImagePlacement:
    """Scales and shifts the sphere's stereographic projection, so that it stands beside the sphere in a 3D model.

    The projection turns caps into discs or balls, some of them huge or far away. `shown` is a mask of the caps that are
    worth including.
    """

    def __init__(self, source: MeshSource) -> None:
        images, caps = images_of(source.caps, source.chart), source.caps
        order = np.argsort(caps.clearances(source.focus).round(9), kind="stable")
        self.shown = np.zeros(len(caps), dtype=bool)
        # The balls of S³ hide one another, so only those nearest to the deepest hole are kept.
        self.shown[order[:_NEAREST_BALLS] if caps.dimension == 4 else order] = True
        self._middle = np.nan_to_num(source.chart.to_image(source.focus)) * (caps.dimension == 4)
        reaches = np.linalg.norm(images.centers - self._middle, axis=1) + images.radii
        self.shown &= (reaches <= 4 * np.median(reaches[self.shown])) & ~images.is_exterior
        self._scale = _IMAGE_RADIUS / max(float(reaches[self.shown].max(initial=0)), 1e-9) if self.shown.any() else 1.0

    def __call__(self, points: Floats, lift: float) -> Floats:
        scaled = (points - self._middle) * self._scale
        if scaled.shape[1] == 2:
            scaled = np.column_stack([scaled, np.full(len(scaled), lift)])
        return _IMAGE_MIDDLE + scaled

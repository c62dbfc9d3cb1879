"""Every shader keeps to GLSL 1.50, and a second driver draws the same pixels."""

import importlib
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from sphcov_gui import scene
from sphcov_gui.engine import shapes
from sphcov_gui.model.document import Document
from sphcov_gui.scene.drawing import layer, shaders
from sphcov_gui.scene.drawing.offscreen import Offscreen
from tests.scene.parts.pictures import check_pixels, opened


def strings_in(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from strings_in(each)


@pytest.fixture(scope="module")
def programs():
    """The source of every whole shader that a module of the scene holds, with a name for it."""
    found = {}
    for module in pkgutil.walk_packages(scene.__path__, f"{scene.__name__}."):
        for name, value in vars(importlib.import_module(module.name)).items():
            for source in strings_in(value) if name != "__builtins__" else ():
                if source.startswith("//VTK::System::Dec") and "void main(" in source:
                    found.setdefault(source, f"{name}_{len(found)}")
    return found


def as_vtk_compiles(source):
    source = source.replace("//VTK::System::Dec", "#version 150").replace("gl_FragData[0]", "fragOutput0")
    return source.replace("//VTK::Output::Dec", "out vec4 fragOutput0;")


def faults_of(source):
    """What compiles, but leaves a result undefined or is known to be at risk of that."""
    code = re.sub(r"//.*", "", source)
    main = code[code.index("void main(") :]
    last = main.rstrip("}; \n").rsplit(";", 1)[-1].split("{")[-1].strip()
    derivative = max(main.rfind(name) for name in ("dFdx", "dFdy", "fwidth", "texture("))
    checks = {
        "the depth is not always written": "gl_FragDepth" in code and not last.startswith("put("),
        "the colour is not always written": "return" in main or not last.startswith(("put(", "gl_FragData[0] =")),
        "a derivative follows a branch": re.search(r"\b(if|for|while|discard|put)\b", main[: max(derivative, 0)]),
        "a root is not guarded": re.search(r"sqrt\((?!max\()", code),
        "an arc cosine is not guarded": re.search(r"\ba(cos|sin)\((?!clamp\()", code),
        "a power or logarithm is not guarded": re.search(r"\b(pow|log2?)\((?!max\()", code),
        "a function is undefined at zero": re.search(r"\b(atan|normalize)\(", code),
        "a texel may be out of range": re.search(r"texelFetch\(\w+, (?!clamp\()", code),
    }
    return [fault for fault, found in checks.items() if found]


def test_the_search_finds_every_shader_that_a_canvas_uses(programs, monkeypatch):
    used, read = [], layer.uniforms_of
    monkeypatch.setattr(layer, "uniforms_of", lambda source: used.append(source) or read(source))
    Offscreen().close()
    assert len(set(used)) > 20 and set(used) <= set(programs)


def test_glslang_compiles_every_shader(programs, tmp_path):
    files = []
    for source, name in programs.items():
        files.append(tmp_path / f"{name}.{'vert' if 'gl_Position' in source else 'frag'}")
        files[-1].write_text(as_vtk_compiles(source), encoding="ascii")
    result = subprocess.run(["glslangValidator", *files], capture_output=True, text=True)
    assert result.returncode == 0 and "WARNING" not in result.stdout, result.stdout


def test_no_shader_leaves_a_result_undefined(programs):
    faults = {name: faults_of(source) for source, name in programs.items() if "gl_Position" not in source}
    assert not {name: found for name, found in faults.items() if found}


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        (shaders.PUT + "void main() { gl_FragData[0] = a; }", "depth"),
        ("void main() { if (a.a > 0.0) gl_FragData[0] = a; }", "colour"),
        ("void main() { if (a.a < 0.1) discard; gl_FragData[0] = dFdx(a); }", "derivative"),
        ("void main() { gl_FragData[0] = sqrt(a); }", "root"),
        ("void main() { gl_FragData[0] = pow(a, b); }", "power"),
    ],
)
def test_undefined_results_are_recognised(source, fault):
    (found,) = faults_of(shaders.HEAD + source)
    assert fault in found


def draw_samples(screen):
    """Check the red of a globe, its image and a map against the caps, and return both views of S³."""
    for look in ({}, {"map": True}):
        views = opened(Document.of(shapes.fibonacci(14), 31), size=(220, 220), **look)
        for view in (views.left,) if look else views.both:
            counts = check_pixels(screen.image, view)
            assert counts["red"] > 0 and counts["covered"] > 50
    views = opened(Document.of(shapes.cell24(), 42), size=(220, 220))
    return np.array([screen.image(view.picture()) for view in views.both], dtype=int)


@pytest.mark.skipif(sys.platform != "linux", reason="softpipe is one of Mesa's drivers")
def test_softpipe_draws_what_the_usual_driver_draws(tmp_path):
    script = (
        "import sys, numpy; from tests.scene.drawing.test_shaders import Offscreen, draw_samples\n"
        "with Offscreen() as screen:\n"
        "    numpy.save(sys.argv[1], draw_samples(screen))\n"
        "    assert 'softpipe' in screen._plotter.render_window.ReportCapabilities()"
    )
    driver = {"GALLIUM_DRIVER": "softpipe", "LIBGL_ALWAYS_SOFTWARE": "1"}
    command = [sys.executable, "-c", script, tmp_path / "softpipe.npy"]
    subprocess.run(command, env=os.environ | driver, cwd=Path(__file__).parents[3], check=True)
    with Offscreen() as screen:
        differences = np.abs(draw_samples(screen) - np.load(tmp_path / "softpipe.npy")).max(axis=-1)
    assert np.mean(differences > 24) < 0.005

"""The GLSL fragment shaders that paint caps on a sphere, a plane or a world map.

Each shader joins two pieces. The function `spot()` finds the point of the sphere, plane or map that a pixel shows. The
function `main()` then colours the pixel, for example as part of a cap's interior or rim.
"""

from sphcov_gui.scene.drawing.shaders import HEAD, PUT

# Each surface's `spot()` returns a `Spot`, whose `at` is the pixel's position relative to a reference point near the
# middle of the view. A cap's equation is linear in `at`. Its coefficients are computed in double precision, so single
# precision suffices here.
_SPOT = """struct Spot { vec4 at; float height; float cover; float shade; float toCosine; };
vec2 pixel() { return gl_FragCoord.xy * view.w - view.xy; }
"""

# The uniform `frame` holds the reference point, in units of the sphere's radius, and then that radius. `more` holds 1 -
# |reference|², the reference's z on screen, +1 or -1 for a view from outside or inside, and 1 / radius.
_GLOBE = """uniform vec4 frame, more;
Spot spot() {
    vec2 p = pixel();
    float rise = more.x * frame.w - dot(2.0 * frame.xy + p * more.w, p);
    float squared = frame.z * frame.z + rise * more.w, normal = sqrt(max(squared, 1e-12));
    float dz = squared > 0.0 ? rise / (normal + frame.z) : -frame.z * frame.w;
    float light = dot(vec3((frame.xy + p * more.w) * more.z, normal), vec3(-0.33, 0.42, 0.85));
    float shade = clamp(0.77 + 0.26 * light, 0.74, 1.0);
    return Spot(vec4(1.0, p, dz), more.y + more.z * dz, cover(0.5 * squared * frame.w), shade, more.w);
}
"""

# The uniform `frame` is the 2×2 matrix from pixels to the plane. `more` holds the reference point, pixels per unit, and
# the radius at which the plane ends. `slope` holds three coefficients that give the z at a pixel, and units per pixel.
_PLANE = """uniform vec4 frame, more, slope;
Spot spot() {
    vec2 p = pixel(), shift = vec2(dot(frame.xy, p), dot(frame.zw, p)), y = more.xy + shift * slope.w;
    float within = cover((more.w - dot(y, y) / more.w) * 0.5 * more.z);
    return Spot(vec4(1.0, shift, dot(shift, shift) * slope.w), dot(slope.xyz, vec3(p, 1.0)), within, 1.0,
                slope.w / (dot(y, y) + 0.25));
}
"""

# This is `engine.pictures.projection.from_map`, with each quantity computed as its change from the reference point. The
# uniform `frame` holds the reference's position (u, v) on Lambert's azimuthal map, the factor sqrt(1 - (u² + v²) / 4),
# and its distance from the polar axis. `more` holds the offset from the reference to the view's centre, pixels per
# unit, and units per pixel. `turns` holds the reference's x + iy twice, first with its longitude halved. `across` and
# `along` are two tangents at the reference.
_MAP = """uniform vec4 frame, more, turns, across, along;
Spot spot() {
    vec2 shift = (pixel() * more.w + more.xy) * vec2(0.5, 1.0), place = frame.xy + shift;
    float dSquared = dot(frame.xy + place, shift);
    float stretch = sqrt(max(frame.z * frame.z - 0.25 * dSquared, 1e-12));
    vec2 dLambert = shift * stretch - frame.xy * (0.25 * dSquared / (stretch + frame.z));
    vec2 dHalved = vec2(-0.5 * dSquared, dLambert.x), sum = 2.0 * turns.xy + dHalved;
    float fromAxis = max(length(turns.xy + dHalved), 1e-12), dFromAxis = dot(sum, dHalved) / (fromAxis + frame.w);
    vec2 dSquare = vec2(sum.x * dHalved.x - sum.y * dHalved.y, sum.x * dHalved.y + sum.y * dHalved.x);
    vec3 change = vec3((dSquare - turns.zw * dFromAxis) / fromAxis, dLambert.y);
    float within = (turns.x + dHalved.x) * more.z;
    vec3 local = vec3(dot(change, across.xyz), dot(change, along.xyz), -0.5 * dot(change, change));
    return Spot(vec4(1.0, local * more.z), 0.0, cover(within), 1.0, more.w);
}
"""

# a: colour. c.x: 1 for the stripes that mark a hole for those who cannot see red.
_BASE = (
    PUT
    + """void main() {
    Spot s = spot();
    vec2 p = pixel();
    float stripe = c.x * cover(abs(mod(p.x + p.y, 12.0) - 6.0) - 4.6);
    put(vec4(a.rgb * s.shade * (1.0 - 0.22 * stripe), a.a * s.cover), s.height);
}"""
)

# The passes below cover each pixel several times, so they avoid writing the depth, which is slow.
_INSIDE = """void main() {
    Spot s = spot();
    float f = dot(b, s.at);
    vec2 rate = vec2(dFdx(f), dFdy(f)) * view.z;
    float inside = f * inversesqrt(max(dot(rate, rate), 1e-30));
"""

# Fills the inside of a cap, or the outside of the region, with one colour. a: colour. b: the cap's equation.
_GROUND = _INSIDE + "    gl_FragData[0] = vec4(a.rgb * s.shade, a.a * cover(inside) * s.cover);\n}"

# Fills the inside of a cap. Its depth is set so that, at each point, the cap whose rim is farthest wins the depth test.
# c: the cap's cosine and angle, 1 / the largest cap's angle, and 1 to use the colour scale.
_DEEPEST = (
    PUT
    + "uniform vec4 ramp0, ramp1, ramp2, ramp3;\n"
    + _INSIDE
    + """    float deep = clamp((c.y - acos(clamp(c.x + f * s.toCosine, -1.0, 1.0))) * c.z, 0.0, 1.0);
    vec3 ramp = mix(ramp0.rgb, ramp1.rgb, clamp(3.0 * deep, 0.0, 1.0));
    ramp = mix(mix(ramp, ramp2.rgb, clamp(3.0 * deep - 1.0, 0.0, 1.0)), ramp3.rgb, max(3.0 * deep - 2.0, 0.0));
    put(vec4(mix(a.rgb, ramp, c.w) * s.shade, cover(inside) * s.cover), s.height + 0.2 + 3.0 * deep);
}"""
)

# A cap's rim and any hatching, over its fill. a: the rim's colour. b: the cap's equation.
# c: the rim's width, the hatching's opacity, the fill's strength and its opacity.
_RIM = (
    "uniform vec4 ground;\n"
    + _INSIDE
    + """    vec2 p = pixel();
    float hatch = c.y * cover(11.0 * abs(fract((p.x - p.y) / 11.0) - 0.5) - 4.7);
    float line = max(hatch * cover(inside), a.a * cover(0.5 * c.x - abs(inside - 0.25 * c.x)));
    float fill = c.w * cover(inside) * (1.0 - line), alpha = line + fill;
    vec3 color = mix(ground.rgb, a.rgb, (line + fill * c.z) / max(alpha, 1e-4));
    gl_FragData[0] = vec4(color * s.shade, alpha * s.cover);
}"""
)

_PASSES = {
    "base": _BASE,
    "deepest": _DEEPEST,
    "ground": _GROUND,
    "outside": _GROUND,
    "merged": _GROUND,
    "fill": _GROUND,
    "rim": _RIM,
    "outside_tint": _GROUND,
}
PROGRAMS = {
    kind: {name: HEAD + _SPOT + spot + main for name, main in _PASSES.items()}
    for kind, spot in {"globe": _GLOBE, "plane": _PLANE, "map": _MAP}.items()
}
"""The source of every fragment shader that paints caps, as `PROGRAMS[surface][pass]`.

The surface is "globe", "plane" or "map". The passes, such as "fill" and "rim", are listed in drawing order.
"""

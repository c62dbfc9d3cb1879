"""The GLSL shaders for lit 3D shapes.

Spheres and cylinders are not meshes. They are ray-cast at each pixel, which also gives their true depth.
"""

from sphcov_gui.scene.drawing.shaders import HEAD, PUT
from sphcov_gui.scene.drawing.solids.shapes import CONE_SLOPE

# paper: the background colour. fog: the z where the fog starts, 1 over its depth, and its strength.
_LIT = (
    HEAD
    + """uniform vec4 paper, fog;
const vec3 LAMP = vec3(-0.42, 0.58, 0.70), HALFWAY = vec3(-0.228, 0.315, 0.921);
vec3 lit(vec3 color, vec3 normal, float gloss) {
    float direct = max(dot(normal, LAMP), 0.0), edge = 1.0 - abs(normal.z);
    float shine = max(dot(normal, HALFWAY), 0.0);
    shine *= shine; shine *= shine; shine *= shine;
    float spark = shine * shine; spark *= spark; spark *= spark;
    vec3 shaded = color * (0.50 + 0.56 * direct + 0.12 * edge * edge * max(normal.x - normal.y, 0.0));
    return mix(shaded, vec3(1.0), gloss * (0.16 * shine + 0.55 * spark));
}
vec3 unit(vec3 vector) { return vector * inversesqrt(max(dot(vector, vector), 1e-30)); }
vec3 fogged(vec3 color, float height) {
    return mix(color, paper.rgb, fog.z * clamp((height - fog.x) * fog.y, 0.0, 1.0));
}
"""
)

# The inside of a glass ball, lit from the upper left. a: its tint. b: the offset from its centre in radii, its radius,
# and the tint's relative strength at the centre.
ENCLOSURE = (
    HEAD
    + """void main() {
    float squared = dot(b.xy, b.xy), inside = 0.5 * (1.0 - squared) * b.z;
    float wall = squared * squared, shade = b.w + (1.0 - b.w) * (0.18 * (b.y - b.x) + wall * wall);
    gl_FragData[0] = vec4(a.rgb, a.a * (max(shade, 0.0) + 2.0 * cover(1.0 - inside)) * cover(inside));
}"""
)

# a: colour. b: the position along and across the rod, its length, and its radius. c: the z of both ends, and the rod's
# direction on screen.
ROD = (
    _LIT
    + PUT
    + """void main() {
    float along = clamp(b.x, 0.0, max(b.z, 0.0));
    vec2 off = vec2(b.x - along, b.y);
    float apart = length(off), rise = sqrt(max(1.0 - apart * apart / max(b.w * b.w, 1e-12), 0.0));
    vec3 normal = vec3((off.x * c.zw + off.y * vec2(-c.w, c.z)) / max(max(b.w, apart), 1e-6), rise);
    float height = mix(c.x, c.y, along / max(b.z, 1e-6)) + b.w * rise;
    put(vec4(fogged(lit(a.rgb, normal, b.z > 0.0 ? 0.5 : 1.0), height), a.a * cover(b.w - apart)), height);
}"""
)

# A thin translucent rod, which needs neither round ends nor a depth of its own, and is far quicker without them.
FAINT_ROD = (
    _LIT
    + """void main() {
    float side = clamp(b.y / max(b.w, 1e-6), -1.0, 1.0);
    float light = 0.78 + 0.3 * side * dot(vec2(-c.w, c.z), LAMP.xy) + 0.26 * (1.0 - side * side);
    gl_FragData[0] = vec4(fogged(a.rgb * light, z), a.a * cover(b.w - abs(b.y)));
}"""
)

# Only the shading and the highlight of a sphere, to lay over a painted globe.
SHADING = (
    _LIT
    + PUT
    + """void main() {
    float apart = length(b.xy), rise = sqrt(max(1.0 - apart * apart / max(b.w * b.w, 1e-12), 0.0));
    vec3 normal = vec3(b.xy / max(max(b.w, apart), 1e-6), rise);
    float shine = lit(vec3(0.0), normal, 1.0).r, shade = 0.55 * max(1.0 - lit(vec3(1.0), normal, 0.0).r, 0.0);
    float alpha = shine + shade;
    put(vec4(vec3(shine / max(alpha, 1e-4)), alpha * a.a * cover(b.w - apart)), c.x + b.w * rise + 2.0);
}"""
)

# a: colour. b: the normal. A face that is seen from behind is darker.
MESH = (
    _LIT
    + """void main() {
    vec3 normal = unit(b.xyz);
    float behind = clamp(-8.0 * normal.z - 1.0, 0.0, 1.0);
    vec3 color = lit(a.rgb, behind > 0.5 ? -normal : normal, 0.6 - 0.6 * behind);
    gl_FragData[0] = vec4(fogged(mix(color, a.rgb, 0.3) * (1.05 - 0.25 * behind), z), 1.0);
}"""
)

# A translucent mesh, which is most opaque near its silhouette, and fades at the silhouette to antialias it.
GLASS = (
    _LIT
    + """void main() {
    vec3 normal = unit(b.xyz);
    float edge = 1.0 - abs(normal.z);
    vec3 color = mix(a.rgb, lit(a.rgb, normal.z < 0.0 ? -normal : normal, 0.8), 0.7);
    gl_FragData[0] = vec4(color, min(a.a * (0.7 + 1.8 * edge * edge), 1.0) * min(0.15 + 4.0 * abs(normal.z), 1.0));
}"""
)

# A ball or the exterior of a ball, cut open by a plane. `CutBalls.hits` does the same ray casting in NumPy. a: colour.
# b: B and C of its equation. c: its A, then flags for highlighted, uncut and clipped. The uniform `eye` holds the
# perspective's origin and inverse distance. `bounds` holds the clipping sphere's centre and radius. `plane` holds the
# cutting plane's normal and height. `ground` holds the cut face's colour and the overall opacity. `cutout` holds the
# pixel, distance and radius of the `ConeCutout`.
CUT_BALL = (
    _LIT
    + PUT
    + f"const float CONE_SLOPE = {CONE_SLOPE};\n"
    + """uniform vec4 eye, bounds, plane, ground, cutout;
float nonzero(float x) { return abs(x) < 1e-15 ? 1e-15 : x; }
void main() {
    vec2 p = gl_FragCoord.xy * view.w - view.xy;
    vec3 start = vec3(p, eye.z) - bounds.xyz, way = vec3((p - eye.xy) * eye.w, -1.0);
    float square = dot(way, way), along = dot(start, way), offset = dot(start, start);
    float bound = c.w > 0.5 ? bounds.w : 2.0 * bounds.w;
    float chord = along * along - square * (offset - bound * bound), root = sqrt(max(chord, 0.0));
    float first = (-along - root) / square, last = (-along + root) / square;
    float climb = nonzero(dot(way, plane.xyz));
    float crossing = (plane.w + c.z * bound - dot(start, plane.xyz)) / climb;
    bool onPlane = climb < 0.0 && crossing > first;
    first = onPlane ? crossing : first;
    last = climb < 0.0 ? last : min(last, crossing);
    vec2 aside = p - cutout.xy;
    float beyondFloor = max(length(aside) - cutout.w, 0.0), wall = cutout.z - CONE_SLOPE * beyondFloor;
    bool inCutout = wall > first;
    first = max(first, wall);

    float qa = c.x * square, qb = 2.0 * c.x * along + dot(b.xyz, way), qc = c.x * offset + dot(b.xyz, start) + b.w;
    float reach = qb * qb - 4.0 * qa * qc, slope = sqrt(max(reach, 0.0));
    float entry = qb > 0.0 ? -2.0 * qc / nonzero(qb + slope) : (slope - qb) / nonzero(2.0 * qa);
    float depthAtFirst = (qa * first + qb) * first + qc;
    bool startsInside = depthAtFirst >= 0.0 && (c.x <= 0.0 || onPlane);
    float t = startsInside ? first : entry;
    if (t < first || t > last || chord < 0.0 || (reach < 0.0 && !startsInside)) discard;

    vec3 at = start + t * way;
    bool onWall = startsInside && inCutout;
    vec3 wallNormal = vec3(-aside * min(beyondFloor, 1.0) / max(length(aside), 1e-3), 1.3);
    vec3 normal = unit(onWall ? wallNormal : startsInside ? at : -2.0 * c.x * at - b.xyz);
    vec3 color = lit(mix(a.rgb, vec3(1.0), (onWall ? 0.5 : 0.14) + 0.22 * c.y), normal, onWall ? 0.0 : 0.85);
    color = onWall ? mix(0.75 * a.rgb, color, clamp(depthAtFirst - 0.6, 0.0, 1.0)) : color;
    color = mix(color, paper.rgb, clamp(0.55 * t / bounds.w + 0.08, 0.0, 0.45));
    float smoothed = c.x < 0.0 && !startsInside ? min(reach / max(-4.0 * qa, 1e-15) * view.z + 0.15, 1.0) : 1.0;
    smoothed *= min(0.5 * chord / bound * view.z + 0.15, 1.0);
    // Where several balls meet the clipping sphere, show the one whose surface is farthest from this point.
    float ahead = startsInside && !onPlane ? depthAtFirst / (abs(depthAtFirst) + bounds.w) : 0.0;
    vec4 result = vec4(startsInside && onPlane ? ground.rgb : color, smoothed * ground.a);
    put(result, eye.z - t / max(1.0 + t * eye.w, 1e-3) + 4.0 * ahead);
}"""
)

# A disc on the cutting plane. a: its colour, and the opacity of its tint. b: the position in the plane times the
# magnification, the magnification, and the rim's width, or -1 for a hole's stripes. c: A, B and C of its equation. The
# uniform `visible` holds the radius of the plane's visible part, the overall opacity, and the A below which a disc may
# stick out of that part.
DISC = (
    HEAD
    + """uniform vec4 visible;
void main() {
    vec2 at = b.xy / max(b.z, 1e-6), p = gl_FragCoord.xy * view.w;
    float squared = dot(at, at);
    vec2 f = vec2(c.x * squared + dot(c.yz, at) + c.w, visible.x * visible.x * (c.x < visible.z ? 4.0 : 1.0) - squared);
    vec2 dx = dFdx(f) * view.z, dy = dFdy(f) * view.z;
    vec2 inside = f * inversesqrt(max(dx * dx + dy * dy, 1e-30));
    if (inside.x < -0.3 * max(b.w, 0.0) - (b.w > 0.0 ? 0.5 : 0.0) || inside.y < -0.5) discard;
    float rim = b.w > 0.0 ? min(b.w, 1.0) * cover(0.5 * b.w - abs(inside.x - 0.25 * b.w)) : 0.0;
    float stripe = b.w < 0.0 ? cover(abs(mod(p.x + p.y, 12.0) - 6.0) - 4.6) : 0.0;
    float alpha = max(a.a * cover(inside.x), rim) * cover(inside.y);
    gl_FragData[0] = vec4(a.rgb * (1.0 - 0.22 * stripe), alpha * visible.y);
}"""
)

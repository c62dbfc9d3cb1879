"""The GLSL shaders for the basic shapes: triangles, lines, dots and labels.

Every vertex has a position in pixels, and three attributes `a`, `b` and `c`. A comment on each shader says what they
hold. Edges are antialiased from each pixel's distance to the edge, because multisampling is four times slower under
software OpenGL.

The shaders use only behaviour that GLSL 1.50 defines, because drivers differ elsewhere. So they declare their own
uniforms, guard each square root and divisor, and take derivatives before any branch. The tests compile every shader
with glslang.
"""

VERTEX = """//VTK::System::Dec
in vec4 vertexMC;
in vec4 inA;
in vec4 inB;
in vec4 inC;
out vec4 a;
out vec4 b;
out vec4 c;
out float z;
invariant gl_Position;
uniform vec4 view;
void main() {
    a = inA; b = inB; c = inC; z = vertexMC.z;
    gl_Position = vec4(vertexMC.xy / view.xy, clamp(-vertexMC.z / 16384.0, -0.998, 0.998), 1.0);
}
"""

HEAD = """//VTK::System::Dec
//VTK::Output::Dec
in vec4 a;
in vec4 b;
in vec4 c;
in float z;
// Half the width and height in pixels, device pixels to a pixel, and its inverse.
uniform vec4 view;
float cover(float inside) { return clamp(inside * view.z + 0.5, 0.0, 1.0); }
"""

# `put` writes a colour with a depth other than the polygon's own, which is slower. A shader that includes this must end
# by calling `put`: once a shader mentions gl_FragDepth, the depth is undefined wherever it is not written. The limits
# lie inside those of VERTEX, so that a polygon at the very front wins by more than rounding.
PUT = """void put(vec4 color, float height) {
    if (color.a < 0.004) discard;
    gl_FragData[0] = color;
    gl_FragDepth = clamp(0.5 - height / 32768.0, 0.0015, 0.9985);
}
"""


# a: colour.
TRIANGLE = HEAD + "void main() { gl_FragData[0] = a; }"

# a: colour. b: the position along and across the line, its length, and half its width. c: 1 for square ends, and how
# far those ends overhang.
LINE = (
    HEAD
    + """void main() {
    float past = max(-b.x, b.x - b.z);
    float inside = c.x > 0.5 ? min(b.w - abs(b.y), c.y - past) : b.w - length(vec2(max(past, 0.0), b.y));
    gl_FragData[0] = vec4(a.rgb, a.a * cover(inside));
}"""
)

# a: fill. b: offset from the centre, radius, edge width. c: edge colour.
DOT = (
    HEAD
    + """void main() {
    float inside = b.z - length(b.xy);
    vec4 color = mix(vec4(c.rgb * c.a, c.a), vec4(a.rgb * a.a, a.a), cover(inside - b.w));
    gl_FragData[0] = vec4(color.rgb / max(color.a, 1e-4), color.a * cover(inside));
}"""
)

# a: the letters' colour. b: the position in the atlas, in texels. c: the halo's colour. `labels._typeset` says how one
# value encodes both.
LABEL = (
    HEAD
    + """uniform sampler2D atlas;
void main() {
    float value = 2.0 * texelFetch(atlas, clamp(ivec2(b.xy), ivec2(0), textureSize(atlas, 0) - 1), 0).r;
    float ink = max(value - 1.0, 0.0), halo = c.a * min(value, 1.0), alpha = mix(halo, 1.0, ink);
    gl_FragData[0] = vec4(mix(c.rgb * halo, a.rgb, ink) / max(alpha, 1e-4), alpha);
}"""
)

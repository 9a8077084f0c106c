precision highp float;

// The kinds of wire.Layer, and the finishes.
const int SOLID = 0, SHEET = 1, BED = 2, LINES = 3, NET = 4, POINTS = 5;
const int GLOSS = 0, MATTE = 1, ZEBRA = 2, WIRE = 3;

uniform mat4 View;
uniform vec4 Eye;   // homogeneous: w is 0 in an orthographic view
uniform vec4 Plane; // all beyond it is cut away
uniform vec4 Look;
uniform vec4 Background;

centroid in vec3 Position; // or thin triangles would show specks past the section
in vec2 Ground;
in vec3 Normal;
in vec3 Color;
out vec4 FragColor;

// Lines a step apart, which fade out before they crowd.
float grid(float step) {
    vec2 at = Ground / step;
    vec2 width = fwidth(at) * Look.z;
    vec2 line = 1.0 - min(abs(fract(at - 0.5) - 0.5) / width, 1.0);
    return max(line.x, line.y) * (1.0 - smoothstep(0.08, 0.3, max(width.x, width.y)));
}

vec3 ink() { return Background.g > 0.5 ? vec3(0.13, 0.18, 0.25) : vec3(0.8, 0.86, 0.94); }

vec3 shade(int finish) {
    vec3 toEye = normalize(mat3(View) * (Eye.xyz - Position * Eye.w));
    vec3 n = normalize(mat3(View) * Normal) * (gl_FrontFacing ? 1.0 : -1.0);
    vec3 key = normalize(vec3(-0.55, 0.5, 0.7));
    float facing = max(dot(n, toEye), 0.0), lit = max(dot(n, key), 0.0);
    if (finish == ZEBRA) {
        // The mirror image of a room whose stripes ring the view's upright axis.
        float wave = cos(28.0 * asin(clamp(reflect(-toEye, n).y, -1.0, 1.0)));
        return vec3(mix(0.1, 0.97, clamp(0.5 + wave / max(fwidth(wave), 1e-6), 0.0, 1.0)));
    }
    vec3 base = pow(finish == WIRE ? mix(Color, Background.rgb, 0.75) : Color, vec3(2.2));
    if (finish != GLOSS) {
        return pow(base * (0.25 + 0.45 * sqrt(facing) + 0.32 * lit), vec3(1.0 / 2.2));
    }
    float fill = max(dot(n, normalize(vec3(0.8, -0.1, 0.55))), 0.0);
    float gloss = pow(max(dot(n, normalize(key + toEye)), 0.0), 56.0);
    return pow(base * (0.15 + 0.07 * n.y + 0.85 * lit + 0.22 * fill) + 0.18 * gloss + 0.05 * pow(1.0 - facing, 4.0), vec3(1.0 / 2.2));
}

void main() {
    int kind = int(Look.x), finish = int(Look.y);
    if (kind == BED) {
        FragColor = vec4(ink(), 0.05 + max(max(0.1 * grid(1.0), 0.16 * grid(10.0)), 0.3 * grid(50.0)));
    } else if (kind == POINTS) {
        float r = length(gl_PointCoord - 0.5);
        FragColor = vec4(mix(Color, vec3(1.0), smoothstep(0.27, 0.34, r)), 1.0 - smoothstep(0.42, 0.5, r));
    } else if (kind == NET) {
        FragColor = vec4(Color, 0.9);
    } else {
        vec3 color = shade(finish); // before any discard, since it takes derivatives
        if (dot(Plane.xyz, Position) > Plane.w) discard;
        if (kind == LINES) {
            FragColor = finish == WIRE ? vec4(ink(), 0.3) : vec4(Color, 1.0);
        } else if (kind == SOLID && !gl_FrontFacing && Plane.xyz != vec3(0.0)) {
            // The back of a solid's face is seen only through the cut, so it stands for the cut material.
            float hatch = step(mod((gl_FragCoord.x + gl_FragCoord.y) / Look.z, 8.0), 1.2);
            FragColor = vec4(mix(vec3(0.91, 0.54, 0.22), vec3(0.58, 0.27, 0.1), hatch), 1.0);
        } else {
            FragColor = vec4(color, 1.0);
        }
    }
}

precision highp float;

layout(location = 0) in vec3 VertexPosition;
layout(location = 1) in vec3 VertexNormal;
layout(location = 2) in vec3 VertexColor;

uniform mat4 MVP;
uniform vec4 Look; // the layer's kind, its finish, and pixels to a point

centroid out vec3 Position;
out vec2 Ground;
out vec3 Normal;
out vec3 Color;

void main() {
    Position = VertexPosition;
    Ground = VertexPosition.xy;
    Normal = VertexNormal;
    Color = VertexColor;
    gl_Position = MVP * vec4(VertexPosition, 1.0);
    gl_PointSize = 9.0 * Look.z;
}

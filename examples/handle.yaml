# A drawer handle: a rounded bar swept along an arch, lying on its side to print.
#
# Its flat ends take glue, or a pilot hole and a screw from behind.
name: Handle
params:
  span: {value: 96, min: 64, max: 160}    # between the middles of the feet
  reach: {value: 34, min: 28, max: 45}    # how far it stands out
  width: {value: 14, min: 10, max: 20}
  thickness: {value: 9, min: 7, max: 12}
  square: {value: 0, min: -1, max: 0.8}   # a shape parameter: how square the shoulders are
curves:
  arch:                                   # one half, mirrored in the y axis
    points: [[span / 2, 0], [span / 2, 0.8 * reach], [0.38 * span, reach], [0, reach]]
    shape: [square, 0, -square]
    mirror: y
  bar:
    polyline:
      - [-thickness / 2, 0]
      - [thickness / 2, 0]
      - [thickness / 2, width]
      - [-thickness / 2, width]
    closed: true
    round: 3
parts:
  handle:
    sweep: {profile: bar, path: arch, frame: upright}
    color: "#4f6d7a"

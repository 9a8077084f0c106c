# A ruled sail that stands on its curved foot: straight lines between two rails.
name: Sail
params:
  height: {value: 110, min: 80, max: 180}
  belly: {value: 0.5, min: -2, max: 1}  # a shape parameter of the foot
  reef: {value: 0.75, min: 0, max: 1.2} # v: shortens the upper rail without moving its points
  wall: {value: 1.6, min: 0.8, max: 3}
curves:
  foot:
    points: [[0, 0, 0], [15, 42, 0], [65, 38, 0], [90, 0, 0]]
    shape: [belly, 0, -belly]
  head:
    points: [[14, 8, height], [20, 26, height], [50, 30, height], [70, 18, height]]
    v: reef
parts:
  sail:
    ruled: {rails: [foot, head]}        # the lines join points of equal t
    wall: wall                          # a skin with no inside becomes a slab
    color: "#e8e2d0"

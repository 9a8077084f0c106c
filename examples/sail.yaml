# A ruled sail on a low hull: straight lines between two curved rails.
name: Sail
params:
  height: {value: 110, min: 80, max: 180}
  belly: {value: 0.5, min: -2, max: 1}  # a shape parameter of the foot
  reef: {value: 0.25, min: 0, max: 0.7} # v: shortens both rails without moving their points
  wall: {value: 1.6, min: 0.8, max: 3}
curves:
  foot:
    points: [[0, 0], [15, 42], [75, 42], [105, -10]]
    shape: [belly, 0, -belly]
    v: reef
  head:
    points: [[22, 14, height], [28, 28, height], [46, 30, height], [60, 18, height]]
    v: reef
parts:
  sail:
    ruled: {rails: [foot, head]}        # the lines join points of equal t
    wall: wall                          # a skin with no inside becomes a slab
    translate: [0, 0, 2]                # its foot is sunk into the hull
    color: "#e8e2d0"
  hull:
    extrude: {profile: foot, height: 4}
    wall: 12
    color: "#8a5a3c"

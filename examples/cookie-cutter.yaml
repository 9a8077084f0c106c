# A heart-shaped cookie cutter: a thin blade on a wider grip.
#
# It prints grip down. The parts overlap, and the slicer unites them.
name: Cookie cutter
params:
  size: {value: 70, min: 40, max: 120}    # about the cookie's width
  height: {value: 16, min: 10, max: 30}
  plump: {value: 0.5, min: -1, max: 1}    # a shape parameter: how full the lobes are
  blade: {value: 0.9, min: 0.8, max: 1.6} # two lines of a 0.4 mm nozzle
curves:
  heart:                                  # the right half, from the tip to the notch
    points: [[0, 0], [0.35, 0.25], [0.85, 0.7], [0.25, 1.2], [0, 0.72]]
    shape: [0, 0, plump, 0]
    mirror: y
    scale: size
parts:
  blade:
    extrude: {profile: heart, height: height}
    wall: blade
    side: outside                         # so that the cookie has the drawn size
    open: both
    color: "#d9576b"
  grip:
    extrude: {profile: heart, height: 2}
    wall: 4
    side: outside
    open: both
    color: "#d9576b"

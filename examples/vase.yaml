# A hollow vase whose neck leaves the belly with no jump in curvature.
#
#   fbsurf view vase.yaml              shape it with sliders
#   fbsurf export vase.yaml            write vase.stl
#   fbsurf export vase.yaml --filled   the same for a slicer's spiral mode
name: Vase
params:                                    # any number below may be an expression over these
  height: {value: 160, min: 120, max: 260} # a range makes a slider
  belly: {value: 0.6, min: -2, max: 2}     # moves the widest part without moving a point
  cut: {value: 0.25, min: 0, max: 1}       # how early the neck leaves the belly
curves:
  profile:                                 # points are (radius, z), in mm
    segments:
      - points: [[30, 0], [62, 25], [58, 70], [30, 100]]
        shape: [0.5, belly, 0]             # one for each leg of the control polygon
        v: cut                             # 0 keeps the whole segment, and 1 its first half
      - join: F2                           # computes three points, to match tangent and curvature
        alpha: 1.8                         # larger values let go of the belly's direction sooner
        points: [[14, height - 22], [31, height]]
parts:
  vase:
    revolve: {profile: profile}
    wall: 2

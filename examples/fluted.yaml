# A fluted vase with a twist: a profile swung round a lobed path.
#
# For a slicer's spiral mode: fbsurf export fluted.yaml --filled
name: Fluted vase
params:
  height: {value: 150, min: 100, max: 220}
  flutes: {value: 8, min: 5, max: 12, step: 1}
  depth: {value: 0.18, min: 0.08, max: 0.25} # of the flutes, as a share of the radius
  twist: {value: 90, min: -150, max: 150}   # degrees, from foot to rim
  lobe: 360 / flutes                        # the angle that one flute takes
curves:
  profile:                                  # (radius, z)
    points: [[32, 0], [62, 0.32 * height], [16, 0.72 * height], [36, height]]
    shape: [0.5, 0, -0.5]
  lobes:                                    # takes the place of a circle of radius 1
    points:
      - [1, 0]
      - [1, tan(lobe / 3.5)]
      - [(1 - 2.5 * depth) * cos(lobe / 2), (1 - 2.5 * depth) * sin(lobe / 2)]
    closed: G1                              # bends into the next copy with no corner
    repeat: flutes
parts:
  vase:
    swung: {profile: profile, path: lobes, twist: twist}
    wall: 1.6
    color: "#5b9aa0"

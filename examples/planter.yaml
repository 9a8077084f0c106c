# A planter with a drain hole, standing beside its saucer.
#
# To print the pot alone: fbsurf export planter.yaml --part pot
name: Planter
params:
  diameter: {value: 100, min: 70, max: 160}
  height: {value: 90, min: 60, max: 150}
  waist: {value: 0.5, min: -1, max: 1.5}  # a shape parameter: how the side swells
  drain: {value: 10, min: 0, max: 25}     # the hole's diameter; 0 for none
  r: diameter / 2
  base: 0.68 * r
parts:
  pot:
    revolve:
      profile:                            # (radius, z)
        segments:
          - points: [[base, 0], [0.95 * r, 0.3 * height], [0.95 * r, 0.55 * height], [0.93 * r, 0.8 * height]]
            shape: [waist, 0, 0]
          - join: G1                      # the collar flares out with no corner
            alpha: 3
            points: [[r, height]]
    wall: 2.4
    floor: 4
    drain: drain
    lip: round
    color: "#c8643c"
  saucer:
    revolve:
      profile: {points: [[base + 5, 0], [base + 12, 7], [base + 13, 14]]}
    wall: 2.4
    lip: round
    translate: [r + base + 18, 0]
    color: "#a8502e"

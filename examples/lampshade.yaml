# A rippled lampshade, lofted through three rings and open at both ends.
#
# Plastic softens in the heat of a filament bulb: use an LED.
name: Lampshade
params:
  height: {value: 130, min: 100, max: 200}
  bottom: {value: 150, min: 110, max: 190}  # diameters
  middle: {value: 125, min: 100, max: 150}
  top: {value: 60, min: 45, max: 110}
  ripples: {value: 10, min: 6, max: 14, step: 1}
  depth: {value: 0.04, min: 0.01, max: 0.06} # of the ripples, as a share of the radius
curves:
  ring:                                     # the radius at each angle a, in degrees
    formula: {r: 1 + depth * cos(ripples * a)}
parts:
  shade:
    ruled:
      smooth: true                          # a loft through the rails, in place of straight lines
      rails:
        - {curve: ring, scale: bottom / 2}
        - {curve: ring, scale: middle / 2, rotate: 8, translate: [0, 0, height / 2]}
        - {circle: top / 2, rotate: 16, translate: [0, 0, height]}
    wall: 1.2
    open: both
    color: "#f0dca8"

# A wing lofted through three airfoils, printed standing on its root.
name: Wing
params:
  span: {value: 180, min: 100, max: 240}
  chord: {value: 100, min: 60, max: 140}
  taper: {value: 0.55, min: 0.4, max: 1}          # the tip's share of the chord
  sweep: {value: 25, min: 0, max: 50}             # how far back the tip's nose is
  washout: {value: 3, min: 0, max: 6}             # degrees by which the tip's nose turns down
  thickness: {value: 0.14, min: 0.1, max: 0.2}    # of the root, as a share of its chord
  camber: {value: 0.03, min: 0, max: 0.06}
curves:
  # The NACA four-digit thickness on a parabolic camber line, with a chord of 1.
  # With s = cos(180 t), x is s^2, and t runs from the tail over the top and back.
  # For a measured airfoil, write {file: clarky.dat, width: 1} here.
  root:
    formula:
      x: cos(180*t)^2
      y: >-
        camber * sin(360*t)^2 + 5 * thickness * cos(180*t) * (0.2969 - abs(cos(180*t)) *
        (0.126 + 0.3516 * cos(180*t)^2 - 0.2843 * cos(180*t)^4 + 0.1015 * cos(180*t)^6))
    closed: true                                  # a straight trailing edge
  tip: {curve: root, scale: [1, 0.75]}            # thinner and flatter
parts:
  wing:
    ruled:
      rails:
        - {curve: root, scale: chord}
        - {curve: root, scale: chord * (0.7 + 0.3 * taper), rotate: washout / 2, translate: [0.25 * sweep, 0, 0.55 * span]}
        - {curve: tip, scale: chord * taper, rotate: washout, translate: [sweep, 0, span]}
      smooth: true
    color: "#d8dde3"

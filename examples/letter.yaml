# A raised letter S, drawn with trigonometric (GHT) curves that join with equal curvature.
name: Letter S
params:
  size: {value: 80, min: 60, max: 160}        # about its height
  stroke: {value: 0.12, min: 0.06, max: 0.15} # the pen's width, as a share of the size
  depth: {value: 8, min: 4, max: 14}
  nu: {value: 0, min: -0.5, max: 0.5}         # the three shape parameters of the GHT basis
  beta: {value: 0, min: -0.5, max: 0.5}
  gamma: {value: 0, min: -0.3, max: 0.3}
  half: stroke * size / 2
curves:
  spine:                                      # on a grid 100 high, from the top of the S to its foot
    segments:
      - basis: ght
        points: [[28, 33], [18, 60], [-38, 62], [-44, 20], [-22, 9], [0, 0]]
        shape: [nu, beta, gamma]
      - basis: ght
        join: G2                              # computes three more points, so that the curvature carries on
        points: [[42, -64], [-20, -61], [-31, -33]]
        shape: [nu, beta, gamma]
    scale: size / 100
  pen:                                        # flat on the bed, and round on top
    points: [[half, 0], [half, 1.33 * depth], [-half, 1.33 * depth], [-half, 0]]
    closed: true
parts:
  letter:
    sweep: {profile: pen, path: spine, frame: upright}
    color: "#c8553d"

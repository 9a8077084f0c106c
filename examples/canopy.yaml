# A canopy of three patches, joined with no jump in curvature.
name: Canopy
params:
  rise: {value: 34, min: 20, max: 45}
  width: {value: 60, min: 40, max: 90}
  flare: {value: 10, min: 0, max: 16}   # how far one edge sweeps up
  cut: {value: 0.25, min: 0, max: 0.5}  # v: where the second patch takes over from the first
  wall: {value: 1.6, min: 0.8, max: 3}
  mid: width / 2
  low: 0.7 * rise
parts:
  canopy:
    tensor:
      patches:                          # each row runs across the canopy; the rows follow it along s
        - points:
            - [[0, 0, 0], [0, mid, 0], [0, width, 0]]
            - [[10, 0, low], [10, mid, low], [10, width, low + flare]]
            - [[28, 0, rise], [28, mid, rise], [28, width, rise + flare]]
            - [[46, 0, rise], [46, mid, rise], [46, width, rise + flare]]
          s: {v: cut}
        - join: F2                      # computes three rows, so only the free ones are listed
          alpha: 1.2
          points:
            - [[78, 0, low], [78, mid, low], [78, width, low - flare]]
            - [[88, 0, low], [88, mid, low], [88, width, low - flare]]
            - [[98, 0, low + 1], [98, mid, low + 1], [98, width, low + 2 - flare]]
        - join: F2
          points:
            - [[140, 0, rise], [140, mid, rise], [140, width, rise + 2 * flare]]
            - [[152, 0, 0], [152, mid, 0], [152, width, 0]]
    wall: wall
    rotate: [90, 0, 0]                  # stands it on its level edge, to print with no supports
    color: "#7fb08a"

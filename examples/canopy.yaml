# A canopy of three patches, joined with no jump in curvature.
name: Canopy
params:
  rise: {value: 34, min: 20, max: 45}
  width: {value: 60, min: 40, max: 90}
  vault: {value: 10, min: 0, max: 16}   # how far the middle stands above the sides
  cut: {value: 0.25, min: 0, max: 0.5}  # v: where the second patch takes over from the first
  wall: {value: 1.6, min: 0.8, max: 3}
  mid: width / 2
parts:
  canopy:
    tensor:
      patches:                          # each row runs across the canopy; the rows follow it along s
        - points:
            - [[0, 0, 0], [0, mid, 0], [0, width, 0]]
            - [[10, 0, 0.7 * rise], [10, mid, 0.7 * rise + vault], [10, width, 0.7 * rise]]
            - [[28, 0, rise], [28, mid, rise + vault], [28, width, rise]]
            - [[46, 0, rise], [46, mid, rise + vault], [46, width, rise]]
          s: {v: cut}
        - join: F2                      # computes three rows, so only the free ones are listed
          alpha: 1.2
          points:
            - [[78, 0, 0.7 * rise], [78, mid, 0.7 * rise], [78, width, 0.7 * rise]]
            - [[88, 0, 0.7 * rise], [88, mid, 0.7 * rise], [88, width, 0.7 * rise]]
            - [[98, 0, 0.72 * rise], [98, mid, 0.75 * rise], [98, width, 0.72 * rise]]
        - join: F2
          points:
            - [[140, 0, 0.8 * rise], [140, mid, 0.8 * rise + vault], [140, width, 0.8 * rise]]
            - [[152, 0, 0], [152, mid, 0], [152, width, 0]]
    wall: wall
    rotate: [90, 0, 0]                  # stands it on one side
    color: "#7fb08a"

# A curved, hollow horn that stands on its wide end.
name: Horn
params:
  height: {value: 140, min: 110, max: 190}
  mouth: {value: 56, min: 36, max: 70}    # the wide end's diameter
  tip: {value: 0.25, min: 0.2, max: 0.6}  # the narrow end's share of that
  lean: {value: 55, min: 0, max: 70}      # how far the tip leans over
  curl: {value: 0, min: 0, max: 0.6}      # v: cuts the path off before it straightens again
curves:
  spine:                                  # it starts straight up, so the mouth lies flat on the bed
    points: [[0, 0, 0], [0, 0, 0.45 * height], [0.3 * lean, 12, 0.75 * height], [lean, 0, height]]
    v: curl
parts:
  horn:
    sweep:
      profile: {circle: mouth / 2, scale: [1, 0.85]}
      path: spine
      scale: tip                          # reached at the far end
    wall: 1.6                             # a sweep with a wall is open at both ends
    color: "#e3cfa8"

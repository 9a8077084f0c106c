# A bowl on a flat foot, with a rounded lip.
name: Bowl
params:
  diameter: {value: 150, min: 100, max: 220}
  height: {value: 65, min: 45, max: 100}
  foot: {value: 0.5, min: 0.4, max: 0.7}  # its share of the diameter
  fullness: {value: 0, min: -1, max: 1}   # slides the belly down or up
  wall: {value: 2.4, min: 1.2, max: 5}
  r: diameter / 2
curves:
  profile:                                # (radius, z); it leaves the foot steeply enough to need no supports
    points:
      - [foot * r, 0]
      - [(foot + 0.7 * (1 - foot)) * r, 0.4 * height]
      - [r, 0.65 * height]
      - [r, height]
    shape: [0, fullness, 0]
parts:
  bowl:
    revolve: {profile: profile}
    wall: wall
    floor: wall + 1
    lip: round
    color: "#d9a05b"

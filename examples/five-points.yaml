# A vase through five points, which bends most where you put them.
name: Five-point vase
params:
  height: {value: 170, min: 140, max: 240}
  foot: {value: 30, min: 22, max: 40}     # these four are radii
  belly: {value: 52, min: 44, max: 65}
  neck: {value: 19, min: 14, max: 28}
  lip: {value: 30, min: 24, max: 38}
  wall: {value: 2, min: 1.2, max: 3}
curves:
  profile:                                # a kappa-curve: its curvature peaks at the points and nowhere else
    through:
      - [foot, 0]
      - [belly, 0.33 * height]
      - [neck, 0.74 * height]
      - [lip, 0.93 * height]
      - [lip - 1, height]
parts:
  vase:
    revolve: {profile: profile}
    wall: wall
    color: "#5b8fb0"

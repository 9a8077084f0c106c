version: 1
name: Plates cut from each form of curve
parts:
  rounded: {extrude: {profile: {polyline: [[0, 0], [40, 0], [40, 40], [0, 40]], round: 2, closed: true}, height: 1}}
  arch: {extrude: {profile: {points: [[0, 0], [15, 30], [30, 0]], closed: true}, height: 1}}
  cut: {extrude: {profile: {points: [[0, 0], [15, 30], [30, 0]], v: 1, closed: true}, height: 1}}
  peak: {extrude: {profile: {points: [[0, 0], [15, 30], [30, 0]], v: peak, closed: true}, height: 1}}
  gbbf: {extrude: {profile: {points: [[0, 0], [15, 30], [30, 0]], basis: gbbf, closed: true}, height: 1}}
  kappa: {extrude: {profile: {through: [[0, 0], [15, 15], [30, 0]], mirror: x}, height: 1}}
  path: {extrude: {profile: {path: "M0 0 Q15 30 30 0 Z"}, height: 1}}
  mirrored: {extrude: {profile: {points: [[0, 0], [15, 30], [30, 0]], mirror: x}, height: 1}}
  hexagon: {extrude: {profile: {polyline: [[10, 0], [5, 5 * sqrt(3)]], repeat: 6}, height: 1}}
  polar: {extrude: {profile: {formula: {r: 20 + 2 * cos(5 * a)}}, height: 1}}
  ellipse: {extrude: {profile: {formula: {x: 20 * cos(360 * t), y: 10 * sin(360 * t)}, rotate: 30}, height: 1}}
  drawing: {extrude: {profile: {file: frame.svg}, height: 1}}

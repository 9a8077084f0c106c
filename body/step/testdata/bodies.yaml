# One body for each way in which faces come about.
parts:
  cup: {revolve: {profile: {polyline: [[30, 0], [30, 80]]}}, wall: 2}
  drained: {revolve: {profile: {polyline: [[30, 0], [40, 80]]}}, wall: 2, drain: 8, lip: round}
  cone: {revolve: {profile: {polyline: [[0, 0], [12, 0], [0, 30]]}}}
  bubble: {revolve: {profile: {arc: {radius: 10, from: -90, to: 90}}}, wall: 1}
  half: {revolve: {profile: {polyline: [[0, 0], [10, 0], [10, 8], [0, 8]]}, angle: 180}}
  wedge: {revolve: {profile: {polyline: [[30, 0], [40, 80]]}, angle: 270}, wall: 2, scale: [-1, 1, 1], rotate: [20, 30, 40], translate: [1000, 0, 5]}
  halftin: {revolve: {profile: {polyline: [[30, 0], [30, 80]]}, angle: -90}, wall: 2, open: none}
  elbow: {revolve: {profile: {circle: 5, translate: [20, 0]}, angle: 90}, wall: 1}
  apple: {revolve: {profile: {arc: {radius: 10, from: -90, to: 90}, translate: [4, 0]}}}
  oval: {revolve: {profile: {points: [[0, 0], [30, 0], [30, 30], [10, 50]]}}, scale: [1, 0.5, 1]}
  ovalbowl: {revolve: {profile: {arc: {radius: 30, from: -90, to: 0}}}, scale: [1, 0.7, 1], wall: 1.5, drain: 6}
  plate: {extrude: {profile: [{polyline: [[-20, -20], [20, -20], [20, 20], [-20, 20]], closed: true}, {circle: 10}, {circle: 4}], height: -5}}
  roof: {extrude: {profile: {circle: 10}, height: 30, scale: [1, 0]}}
  twist: {extrude: {profile: {polyline: [[-10, -10], [10, -10], [10, 10], [-10, 10]], closed: true}, height: 30, twist: 180}}
  pipe: {extrude: {profile: {circle: 5}, height: 20}, wall: 1, drain: 2}
  box: {extrude: {profile: {polyline: [[0, 0], [40, 0], [40, 30], [0, 30]], closed: true}, height: 20}, wall: 2}
  boxout: {extrude: {profile: {polyline: [[0, 0], [40, 0], [40, 30], [0, 30]], closed: true}, height: 20}, wall: 2, side: outside, drain: 5}
  boxshut: {extrude: {profile: {polyline: [[0, 0], [40, 0], [40, 30], [0, 30]], closed: true}, height: 20}, wall: 2, open: none}
  bore: {extrude: {profile: {polyline: [[0, 0], [40, 0], [40, 40], [0, 40]], closed: true, round: 2}, height: 20}, wall: 3, open: both}
  fence: {extrude: {profile: {polyline: [[0, 0], [20, 0], [20, 20]]}, height: 10}, wall: 2}
  mitre: {sweep: {profile: {circle: 3}, path: {polyline: [[0, 0, 0], [30, 0, 0], [30, 30, 10]]}}}
  slablip: {tensor: {points: [[[0, 0, 0], [0, 20, 10], [0, 40, 0]], [[20, 0, 10], [20, 20, 25], [20, 40, 5]], [[40, 0, 0], [40, 20, 10], [40, 40, 0]]]}, wall: 2, lip: round}
  loft: {ruled: {rails: [{circle: 20}, {circle: 30, translate: [5, 0, 30]}, {circle: 15, translate: [0, 0, 60]}], smooth: true}, wall: 2}
  band: {sweep: {profile: {polyline: [[-5, 0], [5, 0]]}, path: {circle: 30}, twist: 180}, sheet: true}
  moebius: {sweep: {profile: {polyline: [[-5, 0], [5, 0]]}, path: {circle: 30}, twist: 180}, wall: 2}
  crests: {extrude: {profile: {formula: {r: 10 + 1.5*cos(6*a)}}, height: 10, twist: 10}, wall: 2.5}
  bend: {sweep: {profile: {circle: 3}, path: {polyline: [[0, 0, 0], [30, 0, 0], [30, 30, 10]]}}, wall: 1}
  adapter: {ruled: {rails: [{polyline: [[10, -10], [10, 10], [-10, 10], [-10, -10]], closed: true}, {circle: 7.5, translate: [0, 0, 20]}], align: true}, wall: 1, open: both}

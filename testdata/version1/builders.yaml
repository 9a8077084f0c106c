version: 1
name: The other builders
curves:
  square: {polyline: [[-10, -10], [10, -10], [10, 10], [-10, 10]], closed: true}
  later: {polyline: [[10, -10], [10, 10], [-10, 10], [-10, -10]], closed: true, translate: [0, 0, 30]}
parts:
  twisted: {extrude: {profile: square, height: 30, twist: 45}}
  pyramid: {extrude: {profile: square, height: 30, scale: 0}}
  washer: {extrude: {profile: [square, {circle: 5}], vector: [3, 4, 10]}}
  box: {extrude: {profile: square, height: 30}, wall: 2}
  crossed: {ruled: {rails: [square, later]}}
  aligned: {ruled: {rails: [square, later], align: true}}
  cone: {ruled: {rails: [{circle: 12}, {point: [0, 0, 30]}]}}
  loft: {ruled: {rails: [square, {curve: square, translate: [5, 0, 15]}, {curve: square, translate: [0, 0, 30]}], smooth: true}}
  elbow: {sweep: {profile: {curve: square, scale: 0.2}, path: {polyline: [[0, 0, 0], [30, 0, 0], [30, 20, 0]]}}}
  pipe: {sweep: {profile: {circle: 3}, path: {arc: {radius: 20, to: 90}}, frame: frenet}, wall: 1}
  swung: {swung: {profile: {polyline: [[2, 0], [1, 30]]}, path: square, scale: 0.5}}
  patch: {tensor: {points: [[[0, 0, 0], [0, 20, 0]], [[30, 0, 0], [30, 20, 0]]], s: {v: 1}}, wall: 2}
  coons:
    coons:
      edges:
        - {points: [[0, 0], [30, 0]]}
        - {points: [[30, 0], [30, 20]]}
        - {points: [[0, 20], [15, 50], [30, 20]]}
        - {points: [[0, 0], [0, 20]]}
    wall: 2

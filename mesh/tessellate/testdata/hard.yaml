# Skins and walls of the kinds that are hard to close, trim or finish. Every part is a valid solid.
curves:
  square: {polyline: [[-10,-10],[10,-10],[10,10],[-10,10]], closed: true}
  heart:
    segments:
      - {points: [[0, 0], [20, 20], [10, 30], [0, 20]], shape: [1, 0, -1]}
      - {points: [[0, 20], [-10, 30], [-20, 20], [0, 0]], shape: [1, 0, -1]}
  profile: {points: [[28, 0], [58, 45], [12, 100], [34, 140]], shape: [0.5, 0, -0.5]}
  lobes: {points: [[1, 0], [1, 0.13], [0.8, 0.22], [0.72, 0.41]], closed: G1, repeat: 8}
  ell: {polyline: [[0,0],[30,0],[30,10],[10,10],[10,30],[0,30]], closed: true}
  star: {polyline: [[20,0],[8*cos(36),8*sin(36)]], closed: true, repeat: 5}
  pot: {polyline: [[0,0],[20,0],[30,30],[22,50]]}
  vase: {segments: [{points: [[30, 0], [62, 25], [58, 70], [30, 100]], shape: [0.5, 0.6, 0], v: 0.25}, {join: F2, alpha: 1.8, points: [[14, 138], [31, 160]]}]}
  hex: {polyline: [[15,0],[7.5,15*sin(60)],[-7.5,15*sin(60)]], repeat: 3}
  crown: {polyline: [[15,0,20],[7.5,15*sin(60),28],[-7.5,15*sin(60),20]], repeat: 3}
parts:
  box: {extrude: {profile: square, height: 20}, wall: 2}
  boxout: {extrude: {profile: square, height: 20}, wall: 2, side: outside}
  boxmid: {extrude: {profile: square, height: 20}, wall: 2, side: center, floor: 1}
  boxshut: {extrude: {profile: square, height: 20}, wall: 2, open: none}
  boxdrain: {extrude: {profile: square, height: 20}, wall: 2, drain: 6}
  boxlip: {extrude: {profile: square, height: 20}, wall: 2, lip: round}
  bore: {extrude: {profile: {polyline: [[-20,-20],[20,-20],[20,20],[-20,20]], round: 2, closed: true}, height: 20}, wall: 3, open: both}
  crests: {extrude: {profile: {formula: {r: 40+2*cos(24*a)}}, height: 30}, wall: 2}
  crestwist: {extrude: {profile: {formula: {r: 40+2*cos(24*a)}}, height: 60, twist: 60, scale: 1.3}, wall: 2}
  heart: {extrude: {profile: heart, height: 30, twist: 60, scale: 0.6}, wall: 1.2}
  heartlip: {extrude: {profile: heart, height: 30, twist: 60, scale: 0.6}, wall: 1.2, lip: round}
  heartout: {extrude: {profile: heart, height: 30, twist: 60, scale: 0.6}, wall: 1.2, side: outside}
  fluted: {swung: {profile: profile, path: lobes, twist: 90}, wall: 1.2}
  fluted3: {swung: {profile: profile, path: lobes, twist: 90}, wall: 4, lip: round}
  loft: {ruled: {rails: [square, {circle: 10, translate: [0,0,30]}], align: true}, wall: 1.2}
  cone: {ruled: {rails: [{circle: 12}, {point: [0,0,30]}]}}
  conewall: {ruled: {rails: [{circle: 12}, {point: [0,0,30]}]}, wall: 1.5, open: bottom}
  coneout: {ruled: {rails: [{circle: 12}, {point: [5,0,30]}]}, wall: 1.5, open: bottom, side: outside}
  pyramid: {extrude: {profile: square, height: 30, scale: 0}}
  pyramidwall: {extrude: {profile: square, height: 30, scale: 0}, wall: 1.5, open: bottom}
  pyramidout: {extrude: {profile: square, height: 30, scale: 0}, wall: 1.5, open: bottom, side: outside}
  starpyr: {extrude: {profile: star, height: 30, scale: 0, twist: 40}, wall: 1.2, open: bottom}
  wedge: {extrude: {profile: square, height: 30, scale: [0, 1]}}
  chisel: {extrude: {profile: {circle: 10}, height: 30, scale: [0, 1]}}
  twist: {extrude: {profile: square, height: 30, twist: 180}}
  twistwall: {extrude: {profile: square, height: 30, twist: 180}, wall: 1.5}
  ell: {extrude: {profile: ell, height: 20}, wall: 2, lip: round}
  ell5: {extrude: {profile: ell, height: 20}, wall: 5}
  star: {extrude: {profile: star, height: 20, twist: 45}, wall: 2}
  holes: {extrude: {profile: [square, {circle: 6}, {circle: 2}], height: 10}}
  holeswall: {extrude: {profile: [square, {circle: 8}], height: 10}, wall: 1.2}
  mitre: {sweep: {profile: {circle: 5}, path: {polyline: [[0,0,0],[30,0,0],[30,30,0],[30,30,30]]}}}
  mitrewall: {sweep: {profile: {circle: 5}, path: {polyline: [[0,0,0],[30,0,0],[30,30,0],[30,30,30]]}}, wall: 1}
  mitresq: {sweep: {profile: square, path: {polyline: [[0,0,0],[50,0,0],[50,50,0],[50,50,50]]}}, wall: 2}
  taper: {sweep: {profile: {circle: 8}, path: {points: [[0,0,0],[0,0,40],[30,0,60]]}, scale: 0.1}, wall: 1.5}
  utube: {sweep: {profile: {circle: 5}, path: {arc: {radius: 20, from: 0, to: 180}}}, wall: 1, open: start}
  ring: {sweep: {profile: square, path: {circle: 40}, twist: 90}}
  ring2: {sweep: {profile: {circle: 5}, path: {circle: 40}, twist: 70}, wall: 1}
  sqpot: {swung: {profile: pot, path: {polyline: [[1,-1],[1,1],[-1,1],[-1,-1]], closed: true}}, wall: 2, drain: 8, floor: 4}
  bowl: {swung: {profile: {points: [[0,0],[30,0],[40,30]]}, path: lobes}, wall: 2, drain: 5}
  bowlfill: {swung: {profile: {points: [[0,0],[30,0],[40,30],[0,40]]}, path: lobes}}
  oval: {revolve: {profile: vase}, wall: 2, scale: [1, 0.6, 1], lip: round}
  ovalneck: {revolve: {profile: {polyline: [[20,0],[1.5,30],[15,60]]}}, wall: 2, scale: [1, 0.8, 1]}
  slabl: {extrude: {profile: {polyline: [[0,0],[20,0],[20,20]]}, height: 10}, wall: 2}
  slablip: {extrude: {profile: {polyline: [[0,0],[20,0],[20,20]]}, height: 10}, wall: 2, lip: round}
  slabarc: {extrude: {profile: {arc: {radius: 20, from: 0, to: 90}}, height: 10}, wall: 2}
  slabarclip: {extrude: {profile: {arc: {radius: 20, from: 0, to: 90}}, height: 10}, wall: 2, lip: round}
  wavy: {ruled: {rails: [{circle: 20}, {formula: {x: 25*cos(360*t), y: 25*sin(360*t), z: 30+4*sin(1800*t)}}]}, wall: 2, lip: round}
  tilted: {extrude: {profile: heart, vector: [10,5,30]}, wall: 1.2, rotate: [30,40,50], translate: [100,200,300]}
  gutter: {sweep: {profile: {polyline: [[-5,5],[-5,0],[5,0],[5,5]]}, path: {points: [[0,0,0],[30,0,0],[30,30,0]]}}, wall: 1}
  sail2: {ruled: {rails: [{points: [[0, 0, 0], [20, 25, 0], [40, -15, 0], [60, 5, 0]], shape: [0.5, -1.5, 1], v: 0.5}, {points: [[0, 5, 40], [15, -20, 45], [45, 20, 35], [60, 0, 40]], shape: [-2, 0.5, 1], v: 0.75}]}, wall: 2}
  gutter2: {sweep: {profile: {polyline: [[-5,5],[-5,0],[5,0],[5,5]]}, path: {polyline: [[0,0,0],[30,0,0],[30,30,0],[30,50,20]]}}, wall: 1}
  trisail: {ruled: {rails: [{points: [[0,0,0],[20,15,0],[40,0,0]]}, {point: [20,0,50]}]}, wall: 1.5}
  tightp: {tensor: {points: [[[0,0,0],[0,10,2],[0,20,0]],[[12,0,30],[12,10,36],[12,20,30]],[[4,0,0],[6,10,2],[9,20,0]]]}, wall: 1.5}
  eggw: {swung: {profile: {points: [[0,0],[30,0],[4,50],[0,50]]}, path: {circle: 1}}, wall: 3, open: none}
  crown: {ruled: {rails: [hex, crown]}, wall: 1.5}
  starvase: {swung: {profile: vase, path: {polyline: [[1,0],[0.7*cos(30),0.7*sin(30)]], closed: true, repeat: 6}, twist: 120}, wall: 1.6, lip: round, drain: 8}
  cusp2: {extrude: {profile: {points: [[0,0],[0,15],[25,15],[0,-20]], mirror: y}, height: 15, twist: 40}, wall: 1.2, side: outside}
  drop: {extrude: {profile: {points: [[0,0],[30,30],[-30,30],[0,0]]}, height: 15}, wall: 1.2}
  rest: {extrude: {profile: {points: [[10,0],[10,0],[20,20],[0,10],[0,10]], closed: true}, height: 15, twist: 20}, wall: 1}
  plateg: {swung: {profile: {points: [[0,0],[40,0],[45,10],[60,10]]}, path: {circle: 1, scale: [1, 0.7]}}, wall: 2, lip: round}
  flatsq: {swung: {profile: {points: [[20,0],[40,0],[45,30]]}, path: {circle: 1, scale: [1, 0.7]}}, wall: 2}
  coons: {coons: {edges: [{points: [[0,0,0],[20,0,15],[40,0,0]]}, {polyline: [[40,0,0],[40,20,8],[40,40,0]]}, {points: [[0,40,0],[20,40,-10],[40,40,0]]}, {points: [[0,0,0],[0,40,0]]}]}, wall: 2}
  hornpt: {sweep: {profile: {circle: 10}, path: {points: [[0,0,0],[0,0,40],[30,0,60]]}, scale: 0}, wall: 1.3}
  frame: {sweep: {profile: {circle: 4}, path: {polyline: [[0,0,0],[40,0,0],[40,30,0],[0,30,0]], closed: true}}, wall: 1}
  rev3d: {revolve: {profile: {points: [[20,-10,0],[20,10,40]]}}, wall: 2}
  waistg: {swung: {profile: {points: [[20,0],[-12,30],[20,60]]}, path: {circle: 1, scale: [1,0.97]}}, wall: 5}
  loft3c: {ruled: {rails: [{circle: 20}, {polyline: [[15,-15,40],[15,15,40],[-15,15,40],[-15,-15,40]], closed: true}, {circle: 10, translate: [5,0,80]}], align: true}, wall: 2}
  cusp4: {extrude: {profile: {points: [[0,0],[0,15],[25,15],[0,-8],[0,-20]], mirror: y}, height: 35, twist: 90, scale: 0.5}}
  cusp6: {extrude: {profile: {formula: {x: 16*sin(360*t)^3, y: 13*cos(360*t)-5*cos(720*t)-2*cos(1080*t)-cos(1440*t)}}, height: 30, twist: 45}, wall: 1.2}
  slight: {swung: {profile: {points: [[0,0],[26.16,0],[7.11,41],[4.78,65]], basis: ght, shape: [-0.34,-0.16,-0.11]}, path: {points: [[1.06,0],[1.0049,0.44741],[0.82972,0.9215]], shape: [0.19,0.18], v: 0.37, closed: true, repeat: 6}, twist: -56.82}, wall: 1.81}
  twistlip: {extrude: {profile: ell, height: 40, twist: -90, scale: 0.7}, wall: 1, side: center, lip: round}
  restsail: {ruled: {rails: [{points: [[0,0,0],[15,42,0],[65,38,0],[90,0,0]]}, {points: [[14,8,110],[20,26,110],[50,30,110],[70,18,110]], v: 0.75}]}, wall: 1.6}
  acutelip: {extrude: {profile: {polyline: [[5.19, -0.99], [-3.01, 3.08], [-2.51, -2.91]], closed: true}, height: 20}, wall: 0.9, lip: round}
  conoid: {extrude: {profile: {circle: 15}, height: 60, scale: [1, 0]}, wall: 1.2, open: bottom}
  flutedtip: {extrude: {profile: {formula: {r: 20 + 3 * cos(5 * a)}}, height: 30, scale: 0}, wall: 1.5, open: bottom, side: outside}
  hexfoot: {swung: {profile: {polyline: [[1.2,3],[1.2,0],[1.6,0],[1.6,5],[3,30]]}, path: hex}, wall: 2, drain: 5}
  boat:
    ruled:
      smooth: true
      rails: [{point: [0,0,10]}, {points: [[30,-15,10],[30,-15,-10],[30,15,-10],[30,15,10]]}, {point: [80,0,10]}]
    wall: 1.6
  coiledhorn: {sweep: {profile: {circle: 3}, path: {arc: {radius: 30, from: 0, to: 270}}, scale: 0.3}, wall: 1.5}

# A leaf with cut-out veins, traced from a picture by fbsurf fit.
# To trace your own: fbsurf fit picture.png --height 100 --extrude 2
name: Leaf
params:
  length: {value: 100, min: 50, max: 200}
  thickness: {value: 2, min: 0.8, max: 6}
curves:
  outline:
    segments:
      - {points: [[22.87, 0.01], [25.51, 5.42], [26.46, 11.53], [26.47, 17.54]], shape: [0.06, -0.08, 0.04]}
      - {join: C0, points: [[99.55, 25.95], [42.08, 78.32], [34.09, 98.31]], shape: [-1.2, 0.82, -0.6], v: 0.75}
      - {join: F1, alpha: 3.1, points: [[38.5, 86.23], [33.71, 100]], shape: [0.27, -0.21, 0.37]}
      - {join: C0, points: [[27.44, 77.37], [-44.26, 64.9], [11.02, 21.33]], shape: [0.6, -0.64, 1.2], v: 0.75}
      - {join: F1, alpha: 3.11, points: [[-3.51, 20.19], [23.37, 17.54]], shape: [-1.2, 0.31, 0.95]}
      - {join: C0, points: [[23.35, 11.54], [21.93, 6.37], [19.23, 1.03]], shape: [0.06, -0.08, 0.06]}
    closed: true
  vein1:
    segments:
      - {points: [[23.87, 24.79], [13.4, 27.74], [6.75, 36.49], [7.89, 47.47]], shape: [-0.09, -0.02, 0.13]}
      - {join: C0, points: [[15.97, 42.9], [22.53, 34.16], [23.87, 24.79]], shape: [-0.04, 0.03, 0.01]}
    closed: true
  vein2:
    segments:
      - {points: [[27.52, 24.79], [29.51, 34.01], [36.77, 41.31], [45.55, 44.37]], shape: [-0.03, 0.01, 0.02]}
      - {join: C0, points: [[44.04, 34.06], [37.92, 26.83], [27.52, 24.79]], shape: [-0.05, 0, 0.06]}
    closed: true
  vein3:
    segments:
      - {points: [[28.56, 40.3], [30.35, 48.68], [36.02, 56.49], [44.02, 59.86]], shape: [-0.04, -0.02, 0.08]}
      - {join: C0, points: [[43.94, 50.59], [36.11, 44.93], [28.56, 40.3]], shape: [0.2, -0.05, 0.01]}
    closed: true
  vein4:
    segments:
      - {points: [[24.91, 38.24], [18.96, 43], [11.57, 49.97], [10.99, 57.79]], shape: [-0.06, 0.21, -0.42]}
      - {join: C0, points: [[19.16, 55.54], [24.46, 46.58], [24.91, 38.24]], shape: [-0.17, 0.08, 0.05]}
    closed: true
  vein5:
    segments:
      - {points: [[30.09, 56.82], [30.53, 63.13], [33.17, 69.92], [38.84, 73.28]], shape: [0.03, -0.06, 0.04]}
      - {join: C0, points: [[39.91, 66.05], [35.55, 60.68], [30.09, 56.82]], shape: [0.04, -0.06, 0.03]}
    closed: true
  vein6:
    segments:
      - {points: [[26.47, 54.75], [22.43, 57.85], [17.26, 62.08], [17.69, 67.1]], shape: [-0.09, 0.22, -0.49]}
      - {join: C0, points: [[23.82, 66.02], [26.42, 60.53], [26.47, 54.75]], shape: [-0.12, 0.05, 0.02]}
    closed: true
parts:
  leaf:
    extrude:
      profile: [outline, vein1, vein2, vein3, vein4, vein5, vein6]   # outlines inside another are holes
      height: thickness
    scale: [length / 100, length / 100, 1]
    color: "#5a9a4a"

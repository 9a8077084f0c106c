version: 1
name: Revolved bodies and their walls
params:
  r: {value: 30, min: 10, max: 50, step: 1}
  h: 2 * r + sqrt(400) * sin(90)
curves:
  side: {polyline: [[r, 0], [r, h]]}
  square: {polyline: [[10, 0], [16, 0], [16, 8], [10, 8]], closed: true}
parts:
  cup: {revolve: {profile: side}, wall: 2, color: teal}
  drained: {revolve: {profile: side}, wall: 2, floor: 5, drain: 8}
  tube: {revolve: {profile: side}, wall: 2, open: both, side: outside}
  centred: {revolve: {profile: side}, wall: 2, open: both, side: center}
  sealed: {revolve: {profile: side}, wall: 2, open: none}
  lipped: {revolve: {profile: side}, wall: 2, lip: round}
  shade: {revolve: {profile: {curve: side, reverse: true}}, wall: 2, open: bottom}
  scaled: {revolve: {profile: side}, wall: 2, scale: 0.5, rotate: [90, 0, 0], translate: [5, 6, 7]}
  quarter: {revolve: {profile: square, angle: 90}}
  cone: {revolve: {profile: {points: [[0, 12], [30, 0]]}, axis: x}}
  ball: {revolve: {profile: {arc: {radius: 10, from: -90, to: 90}}}}

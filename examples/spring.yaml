# A coil spring of round wire.
#
# It needs supports to print.
name: Spring
params:
  diameter: {value: 30, min: 16, max: 60} # of the coil, through the middle of the wire
  wire: {value: 4, min: 2, max: 6}        # the wire's diameter
  gap: {value: 4, min: 1, max: 10}        # between one turn and the next
  turns: {value: 4, min: 1, max: 8}
parts:
  spring:
    sweep:
      profile: {circle: wire / 2}
      path: {helix: {radius: diameter / 2, pitch: wire + gap, turns: turns}}
    translate: [0, 0, wire / 2]           # lifts it onto the bed
    color: "#8a9bb0"

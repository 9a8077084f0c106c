# A Möbius strip of four joined patches, thickened into a solid.
#
# It needs supports to print.
# Put "sheet: true" in place of the wall for the bare strip, which has one side only.
name: Möbius strip
params:
  size: {value: 1, min: 0.6, max: 2}    # 1 is about 95 mm across
  tall: {value: 1, min: 0.7, max: 1.8}  # stretches it along z
  wall: {value: 2.4, min: 1.2, max: 4}  # the thickness after scaling
parts:
  strip:
    tensor:
      patches:                          # a quarter of the ring each; a row is a line across the strip
        - points:
            - [[40, 0, -10], [40, 0, 10]]
            - [[38.4, 12.6, -10], [41.6, 12.6, 10]]
            - [[31.9, 23.9, -9.7], [38.2, 26.4, 9.7]]
            - [[21.6, 31.3, -9.1], [28.7, 38.8, 9.1]]
            - [[10.3, 34, -8.2], [14.8, 46, 8.2]]
            - [[0, 32.9, -7.1], [0, 47.1, 7.1]]
        - join: F2                      # computes three rows from the patch before
          points:
            - [[-26.6, 18.8, -3.1], [-43.5, 31.4, 3.1]]
            - [[-30, 9.4, -1.6], [-50, 15.7, 1.6]]
            - [[-30, 0, 0], [-50, 0, 0]]
        - join: F2
          points:
            - [[-19.8, -26.9, 4.6], [-30.4, -43.3, -4.6]]
            - [[-10.3, -31.8, 6], [-14.8, -48.2, -6]]
            - [[0, -32.9, 7.1], [0, -47.1, -7.1]]
        - join: F2                      # its last three rows come from the closing join
      closed: {join: F2, flip: true}    # the seam is turned end for end
    wall: wall
    scale: [size, size, size * tall]
    color: "#9b7fc0"

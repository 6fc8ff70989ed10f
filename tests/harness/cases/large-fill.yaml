# Small, but the tests of true outlines take rusticl long to build. In a polygon, one build of each
# kernel serves both steps.
seed: 5
steps:
  - fill:
      shape: [ball, ring, star]
      rotate: true
      count: 200
      offset: 9
      domain: {region: [[0, 0], [6, 0], [6, 6], [3, 4], [0, 6]]}
  - fill:
      shape: [ball, box, torus]
      rotate: true
      count: 100
      offset: 9
      domain: {size: [6, 6, 4], region: [[0, 0], [6, 0], [6, 6], [3, 4], [0, 6]]}

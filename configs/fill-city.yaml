# A cityscape: blocks and round towers of random heights, with room left for streets.
seed: 3
domain:
  size: [1000, 700]
steps:
  - fill:
      shape:
        - {shape: square, weight: 3, color: "#d8dee6"}
        - {box: {aspect: [2, 1]}, weight: 2, color: "#8fb3cf"}
        - {box: {aspect: [1, 2]}, weight: 2, color: "#dcb48c"}
        - {shape: disc, color: "#5f86a6"}
      count: 1200
      c: 1.3
      offset: 40
      coverage: 0.85
  - raise: {profile: prism, height: [1.5, 7], ground_color: "#6d7278"}
  - write: fill-city.glb
  - write: {path: fill-city.png, view: [-30, 28], width: 560}

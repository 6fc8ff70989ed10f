# A coastline filled with stars. No star touches the sea.
seed: 8
domain:
  mask: coast.png
steps:
  - fill: {shape: star, rotate: true, count: 2500, c: 1.19, offset: 4}
  - color: {by: level, ramp: ["#ffd166", "#fff1c1", "#9ad1f5"]}
  - write: {path: fill-coast.png, background: sea, width: 720}
  - write: {path: fill-coast.svg, background: sea}

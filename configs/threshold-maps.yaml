# White noise, a map made from Poisson points, and void and cluster: each map's own figures, and
# those of a picture that is dithered with it.
seed: 1
steps:
  - read: {path: balls.jpg, as: photo}

  - threshold_map: {method: white, resolution: 128, as: white}
  - analyze: {title: White noise, plot: map-white.svg, path: map-white.json}
  - dither: {from: photo, map: white}
  - analyze: {original: photo, summary: dither-white.txt}
  - write: dither-white.png

  - threshold_map: {method: poisson, resolution: 128, as: poisson}
  - analyze: {title: Blurred Poisson points, plot: map-poisson.svg, path: map-poisson.json}
  - dither: {from: photo, map: poisson}
  - analyze: {original: photo, summary: dither-poisson.txt}
  - write: dither-poisson.png

  - threshold_map: {resolution: 128, as: blue}
  - write: {path: map-blue.png, depth: 16}
  - analyze: {title: Void and cluster, plot: map-blue.svg, path: map-blue.json}
  - dither: {from: photo, map: blue}
  - analyze: {original: photo, summary: dither-blue.txt}
  - write: dither-blue.png

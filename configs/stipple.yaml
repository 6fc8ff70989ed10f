# A drawing in dots, 18 cm wide, for a pen plotter or a printer.
seed: 2
steps:
  - read: balls.jpg
  - stipple: {count: 14000, iterations: 8, tones: [0.15, 1], vary_size: true}
  - write: {path: stipple.svg, page_width: 180mm}
  - write: stipple.csv
  - write: {path: stipple.png, width: 720}

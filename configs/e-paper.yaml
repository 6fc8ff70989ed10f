# One picture for three displays: seven inks, three inks, and four greens.
steps:
  - read: {path: balls.jpg, as: photo}
  - dither: {palette: epaper7}
  - write: e-paper-7.png
  - dither: {from: photo, palette: [black, white, "#c02020"]}
  - write: e-paper-3.png
  - dither: {from: photo, palette: ["#12301c", "#3a6b35", "#8fb339", "#dcefa8"], match: tone}
  - write: e-paper-greens.png

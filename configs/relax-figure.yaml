# Figure 1 of "Poisson Sphere Distributions" by Lagae and Dutré: the relative radius against the
# iterations of Lloyd's method, after dart throwing. In 3D it keeps falling back.
seed: 1
steps:
  - sample: {method: dart, count: 1024, relative_radius: 0.65, domain: &square {size: [1, 1], periodic: true}}
  - relax: {iterations: 120, plot: lloyd-2d.svg, history: lloyd-2d.csv, domain: *square}
  - sample: {method: dart, count: 512, relative_radius: 0.65, domain: &cube {size: [1, 1, 1], periodic: true}}
  - relax: {iterations: 120, plot: lloyd-3d.svg, history: lloyd-3d.csv, domain: *cube}

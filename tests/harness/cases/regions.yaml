# Trimming to each kind of flat region, near the origin and far from it.
steps:
  - sample: {min_distance: 1, domain: {size: [7, 7]}}
  - triangulate:
      domain: {size: [7, 7], region: {ring: {inner_radius: 1.2}}}
  - sample: {min_distance: 1, domain: {size: [6, 5], origin: 1e9}}
  - triangulate:
      domain:
        region:
          polygon: [[1e9, 1e9], [1000000006, 1e9], [1000000006, 1000000005],
                    [1000000003.02, 1000000005], [1000000003, 1000000001],
                    [1000000002.98, 1000000005], [1e9, 1000000004]]
  - read: graded.csv
  - triangulate:
      domain: {region: [[0, 0], [6, 0], [6, 6], [3.5, 5], [2.5, 2], [2, 6], [0, 6]]}

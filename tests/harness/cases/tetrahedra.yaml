steps:
  - read: cloud.csv
  - triangulate

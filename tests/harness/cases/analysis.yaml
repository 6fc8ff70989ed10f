steps:
  - read: cloud.csv
  - analyze: {spectrum: exact, max_frequency: 0.06}

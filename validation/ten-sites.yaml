# The benchmark's network: 45 pairs in 10,000 segments, with three free parameters as in the main example.
signal: {model: relic, tilt: n_t}
prior:
  r: LogUniform(1e-3, 1)
  n_t: Uniform(-0.5, 1)
  alpha_t: Uniform(-0.02, 0.04)
injection: {r: 0.1, n_t: 0.1, alpha_t: 0.01}
data:
  estimator: cross-spectrum
  source: simulated
  detector:
    name: ground
    sites:
      - H1
      - L1
      - V1
      - K1
      - I1
      - {latitude: 40.5, longitude: 9.4, azimuth: 0}
      - {latitude: 50.7, longitude: 5.9, azimuth: 20}
      - {latitude: 43.8, longitude: -112.8, azimuth: 135}
      - {latitude: 33.2, longitude: -106.5, azimuth: 75}
      - {latitude: -34, longitude: 145, azimuth: 45}
    asd: ../runs/data/toy-deep-asd.txt
  duration: 1 yr
  band: [5 Hz, 505 Hz]
  segment_width: 0.05 Hz
seed: 1

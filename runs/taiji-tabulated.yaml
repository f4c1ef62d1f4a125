# Bring your own spectrum: a table of h^2 Omega(f), times a free amplitude.
signal: {model: tabulated, file: data/phase-transition.csv, quantity: h2-omega}
prior:
  amplitude: LogUniform(0.01, 100)
injection: {amplitude: 1}
data:
  estimator: single
  source: simulated
  detector: {name: taiji}
  channels: [A, E]
  duration: 3 yr
  band: [0.1 mHz, 0.1 Hz]
  segment_width: 0.05 mHz
seed: 1

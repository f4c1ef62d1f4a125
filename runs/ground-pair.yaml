# Hanford and Livingston with a tabulated noise amplitude, looking for compact binaries.
# The curve here is a toy; put a published one in its place.
signal: {model: power-law, reference_frequency: 25 Hz}
prior:
  omega_ref: Uniform(0, 2e-8)
  alpha: 2/3
injection: {omega_ref: 8.9e-10}
data:
  estimator: segmented
  source: simulated
  detector: {name: ground, sites: [H1, L1], asd: [data/toy-asd.txt, data/toy-asd.txt]}
  duration: 2 yr
  periods: 100
  band: [10 Hz, 500 Hz]
  segment_width: 0.25 Hz
seed: 1

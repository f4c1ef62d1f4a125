# The Einstein Telescope's three interferometers, looking for compact binaries.
# The curve is a toy; put a published one, of a single interferometer, in its place.
signal: {model: power-law, reference_frequency: 25 Hz}
prior:
  omega_ref: Uniform(0, 1e-8)
  alpha: Uniform(-2, 3)
injection: {omega_ref: 8.9e-10, alpha: 2/3}
data:
  estimator: cross-spectrum
  source: simulated
  detector: {name: et-triangle, asd: data/toy-deep-asd.txt}
  duration: 1 yr
  band: [2 Hz, 200 Hz]
  segment_width: 0.25 Hz
seed: 1

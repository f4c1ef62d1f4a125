# LISA with Taiji, looking for a flat background under the Galaxy.
signal:
  - {model: power-law, reference_frequency: 3 mHz}
  - {model: galactic, cleaning_time: 4 yr}
prior:
  omega_ref: Uniform(0, 1e-10)
  alpha: Uniform(-3, 3)
  galactic_amplitude: Uniform(0, 3)
injection: {omega_ref: 2e-11, alpha: 0, galactic_amplitude: 1}
data:
  estimator: cross-spectrum
  source: simulated
  detector:
    name: lisa-taiji
    orientation: p           # Taiji's plane tilts as LISA's does; with m, the other way
  duration: 4 yr
  band: [0.1 mHz, 20 mHz]
  segment_width: 0.02 mHz
seed: 1

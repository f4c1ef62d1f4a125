# LISA as it will fly: one triangle, its A, E and T channels, the Galactic foreground,
# and noise levels that are not known.
signal:
  - {model: power-law, reference_frequency: 3 mHz}
  - {model: galactic, cleaning_time: 4 yr}
prior: ../priors/lisa-foreground.prior
injection: {omega_ref: 1e-12, alpha: 0, galactic_amplitude: 1}
data:
  estimator: single
  source: noise-free
  detector: {name: lisa}
  channels: [A, E, T]
  duration: 4 yr
  band: [0.1 mHz, 0.1 Hz]
  segment_width: 0.05 mHz
seed: 1

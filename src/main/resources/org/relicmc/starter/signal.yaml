# Four years of LISA, for the spectrum in signals/NAME.yaml, under the Galaxy.
#   relicmc fisher NAME.yaml    the forecast
#   relicmc run NAME.yaml       the posterior, and whether the forecast holds
signal:
  - signals/NAME.yaml
  - {model: galactic, cleaning_time: 4 yr}
SUGGESTED
  galactic_amplitude: 1
data:
  estimator: single
  source: noise-free
  detector: {name: lisa}
  channels: [A, E, T]
  duration: 4 yr
  band: [0.1 mHz, 0.05 Hz]
  segment_width: 0.1 mHz
  segment_model: mean
seed: 1

# Five sites looking for compact binaries. The curve is a toy; put published ones in its place.
signal: {model: power-law, reference_frequency: 25 Hz}
prior:
  omega_ref: Uniform(0, 2e-8)
  alpha: Uniform(-2, 3)
injection: {omega_ref: 5e-9, alpha: 2/3}
data:
  estimator: cross-spectrum
  source: simulated
  detector:
    name: ground
    sites:
      - H1
      - L1
      - V1
      - I1
      # A place of your own, in degrees. The azimuth is that of the first arm, north of east.
      - {name: Sardinia, latitude: 40.52, longitude: 9.42, azimuth: 30, opening: 90}
    asd: data/toy-asd.txt    # one file for all, or a list with one for each site
  duration: 2 yr
  band: [10 Hz, 300 Hz]
  segment_width: 0.25 Hz
seed: 1

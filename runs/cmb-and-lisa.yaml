# The main example (lisa-segmented.yaml) with a satellite's B modes. They fix the relic at
# the pivot, and the triangles fix it 35 e-folds higher, so all three parameters are measured.
signal:
  model: relic
  transfer: published        # for the triangles only; the B modes see the primordial power
prior: ../priors/relic.prior
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016, lensing_amplitude: 1}
data:
  - estimator: segmented
    source: noise-free
    detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
    duration: 1 yr
    periods: 100
    band: [1e-4, 1]
    segment_width: 9.4e-5
  - estimator: cmb-bb
    source: noise-free       # or simulated, or a file that 'simulate' wrote
    noise: 2 uK-arcmin       # white, and so optimistic; a noise_file can hold residual foregrounds
    beam: 30 arcmin
    sky_fraction: 0.7
    multipoles: [2, 200]
seed: 1

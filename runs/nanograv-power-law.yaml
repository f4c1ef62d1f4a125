# Real data: a power law in strain, refitted to NANOGrav's 15-year free spectrum (arXiv:2306.16213).
# Get the folder 30f_fs{hd}_ceffyl from https://zenodo.org/records/8060824 and put it in
# runs/data/ under the name nanograv15. docs/reference/pulsars.md says how a refit differs from their analysis.
signal: {model: strain-power-law}
prior:
  log10_A: Uniform(-18, -11)     # the characteristic strain at one cycle a year
  gamma: Uniform(0, 7)           # circular binaries give 13/3
data:
  estimator: free-spectrum
  source: data/nanograv15
  bins: 14                       # as the collaboration uses; the result depends on it
seed: 1

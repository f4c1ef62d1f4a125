# Sound waves from a first-order phase transition.
# A double broken power law: the slopes are 3, 1 and -3, and the breaks at f1 and f2 have the
# sharpnesses 2 and 4. The amplitude is h^2 Omega at f2, and frequencies are in Hz.
# Source: PtSoundWaves in github.com/Mauropieroni/GWB_templates, which follows the LISA Cosmology
# Working Group's arXiv:2403.03723.
# To start from:
#   prior:
#     log10_h2_omega_sw: Uniform(-14, -8)
#     log10_f1_sw: Uniform(-4, -2.5)
#     log10_f2_sw: Uniform(-2.5, -1)
#     galactic_amplitude: Uniform(0.5, 1.5)
#   injection:
#     log10_h2_omega_sw: -10.5
#     log10_f1_sw: -2.8
#     log10_f2_sw: -2.1
model: formula
label: Sound waves
let:
  f1: 10^log10_f1_sw
  f2: 10^log10_f2_sw
  low: (f/f2)^3 * (1 + (f2/f1)^2) / (1 + (f/f1)^2)    # each factor is 1 at f2
  high: 2 / (1 + (f/f2)^4)
h2_omega: 10^log10_h2_omega_sw * low * high

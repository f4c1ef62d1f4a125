# Magnetohydrodynamic turbulence from a first-order phase transition.
# A double broken power law: the slopes are 3, 1 and -8/3, and the breaks at f1 and f2 have the
# sharpnesses 4 and 2.15. The amplitude is h^2 Omega at f2, and frequencies are in Hz.
# Source: spectrum_turb in the Fortran code gwlisa, which follows the LISA Cosmology Working
# Group's arXiv:2403.03723.
# To start from:
#   prior:
#     log10_h2_omega_turb: Uniform(-14, -8)
#     log10_f1_turb: Uniform(-4, -2.5)
#     log10_f2_turb: Uniform(-2.5, -1)
#     galactic_amplitude: Uniform(0.5, 1.5)
#   injection:
#     log10_h2_omega_turb: -10.5
#     log10_f1_turb: -2.8
#     log10_f2_turb: -2.1
model: formula
label: Turbulence
let:
  f1: 10^log10_f1_turb
  f2: 10^log10_f2_turb
  low: (f/f2)^3 * sqrt((1 + (f2/f1)^4) / (1 + (f/f1)^4))    # each factor is 1 at f2
  high: (2 / (1 + (f/f2)^2.15))^((1 + 8/3) / 2.15)
h2_omega: 10^log10_h2_omega_turb * low * high

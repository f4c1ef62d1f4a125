# Colliding bubble walls in a strong first-order phase transition.
# A broken power law with the slopes 2.4 and -2.4. The amplitude is h^2 Omega at the peak, f_b in Hz.
# Source: PtCollision in github.com/Mauropieroni/GWB_templates, which follows arXiv:2208.11697.
# To start from:
#   prior:
#     log10_h2_omega_b: Uniform(-14, -8)
#     log10_f_b: Uniform(-4, -1)
#     galactic_amplitude: Uniform(0.5, 1.5)
#   injection:
#     log10_h2_omega_b: -11.5
#     log10_f_b: -2.3
model: formula
label: Bubble collisions
let:
  y: f / 10^log10_f_b
h2_omega: 10^log10_h2_omega_b * y^2.4 * (0.5 + 0.5 * y^1.2)^-4

#!/usr/bin/env python3
"""Make the table behind `estimator: cmb-bb` with CAMB (Lewis, Challinor and Lasenby 2000, ApJ 538, 473).

    python validation/cmb_kernel.py src/main/resources/org/relicmc/data/cmb/b-modes.bin

The shipped table is from CAMB 2.0.4. It is big-endian, and holds for each multipole from 2 to 500:

    float32   the lensing C_l in uK^2
    uint16    the index of the first node in k that it keeps
    uint16    for that node and each later one, -2000 ln(W / 1e6 uK^2)

The nodes are k_j = 1e-5 exp(0.02 j) / Mpc. W is the integral over ln k of K_l(k) = (pi/4) T0^2 Delta_B(l, k)^2,
times the hat function that is 1 at the node and 0 at its neighbours.
"""
import struct
import sys
from typing import Any

import camb
import numpy as np
from scipy.interpolate import make_interp_spline

PLANCK_2018 = dict(H0=67.36, ombh2=0.02237, omch2=0.12, tau=0.0544, As=2.1e-9, ns=0.9649)
MULTIPOLES = range(2, 501)
LOWEST_K, STEP, NODES = 1e-5, 0.02, 516
SAMPLES_IN_STEP = 256  # the kernel has up to 27 ripples in a step
UNIT, CODES_IN_E_FOLD = 1e6, 2000


def lensing() -> np.ndarray:
    """C_l of the B modes that lensing makes of E modes, in uK^2, indexed by l."""
    params = camb.set_params(**PLANCK_2018, AccuracyBoost=2, lens_potential_accuracy=2, lmax=2500)
    return camb.get_results(params).get_lensed_scalar_cls(CMB_unit="muK", raw_cl=True)[:, 2]


def tensor_transfer() -> tuple[Any, float]:
    """CAMB's tensor transfer functions at every multipole, and T0 in uK."""
    params = camb.set_params(**PLANCK_2018, r=1, WantTensors=True, WantScalars=False, DoLensing=False,
                             AccuracyBoost=2, lSampleBoost=50)
    # CAMB follows the ripples in k only as far as its highest multipole needs, and by default drops large k at low l.
    params.max_l_tensor = 2300
    params.max_eta_k_tensor = 4600
    params.Accuracy.BessIntBoost = 20
    return camb.get_transfer_functions(params).get_cmb_transfer_data("tensor"), 1e6 * params.TCMB


def hat_integrals(k: np.ndarray, transfer: np.ndarray, t0: float) -> np.ndarray:
    """W at each node in uK^2, by the midpoint rule on a spline through one multipole's transfer function."""
    along = (np.arange(SAMPLES_IN_STEP) + 0.5) / SAMPLES_IN_STEP
    fine = LOWEST_K * np.exp(STEP * (np.arange(NODES - 1)[:, None] + along))
    kernel = np.pi / 4 * (t0 * make_interp_spline(k, transfer, k=7)(fine))**2 * STEP / SAMPLES_IN_STEP
    return np.append(kernel @ (1 - along), 0) + np.insert(kernel @ along, 0, 0)


def main(path: str) -> None:
    lensed = lensing()
    data, t0 = tensor_transfer()
    assert np.diff(data.q)[data.q[:-1] < LOWEST_K * np.exp(STEP * NODES)].max() < 1e-4, "the ripples are not resolved"
    with open(path, "wb") as out:
        for ell in MULTIPOLES:
            weights = hat_integrals(data.q, data.delta_p_l_k[2, list(data.L).index(ell)], t0)
            assert weights.max() < UNIT
            first = int(np.argmax(weights > 1e-9 * weights.max()))
            codes = np.minimum(65535, np.rint(-CODES_IN_E_FOLD * np.log(weights[first:] / UNIT + 1e-300)))
            out.write(struct.pack(">f", lensed[ell]) + np.append(first, codes).astype(">u2").tobytes())


if __name__ == "__main__":
    main(sys.argv[1])

#!/usr/bin/env python3
"""Speed peer: the integrals of the paper's bound at one SNR, by its recipe of adaptive double quadrature.

usage: quadrature.py SNR_DB      (T = 80, tau = 79, alpha1 = 3, beta = 0.2)
"""
import math
import sys
import time
import warnings

from scipy.integrate import dblquad

TAU, ALPHA1, BETA = 79, 3.0, 0.2


def main(snr_db: float) -> None:
    alpha2 = ALPHA1 * (1 + 10 ** (snr_db / 20))
    constant = (ALPHA1 + alpha2) * math.log(BETA) - math.lgamma(ALPHA1) - math.lgamma(alpha2)

    def integrand(y2: float, y1: float, h: int, power: float) -> float:
        prior = (ALPHA1 - 1 + power) * math.log(y1) + (alpha2 - 1 - power) * math.log(y2) - BETA * (y1 + y2)
        return math.exp(constant + prior - h * (math.sqrt(y1) - math.sqrt(y2)) ** 2 / 2)

    # Only its time is used, so its doubts about the far tails do not matter here.
    warnings.simplefilter("ignore")
    start = time.perf_counter()
    # Phi(h), and the two integrals of P12.
    tables = [[dblquad(integrand, 0, math.inf, 0, math.inf, (h, power))[0] for h in range(1, TAU)] for power in (0, 0.5, -0.5)]
    print(f"phi_1 {tables[0][0]:.8f} seconds {time.perf_counter() - start:.1f}")


if __name__ == "__main__":
    main(float(sys.argv[1]))

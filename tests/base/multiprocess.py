"""After an integral on several threads, forked workers integrate too. The value is a closed form."""

import cmath
import multiprocessing

import nsdquad


def error_at(omega):
    found = nsdquad.integrate(f="1/r", g="r", domain="disc(0,0,1)", omega=omega, digits=60, jobs=2)
    nsdquad.integrate(f="y*cos(x)/r", g="r", domain="box(0,1,0,2)", omega=100 * omega, jobs=2)
    return abs(complex(found) - 2 * cmath.pi * (cmath.exp(1j * omega) - 1) / (1j * omega))


if __name__ == "__main__":
    assert error_at(1) < 1e-14
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert max(pool.map_async(error_at, [2, 3, 4]).get(timeout=100)) < 1e-14

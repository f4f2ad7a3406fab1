/* A part of list.h: further elementary functions, polynomials, gamma and the elliptic integrals. */

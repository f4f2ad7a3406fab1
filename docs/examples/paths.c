/* The descent paths of g = r + r^2 along the x axis: rho_0 from the centre, and rho_R from the
   boundary. On each, g(rho) - g(start) is i p. */
#include <complex.h>
#include <nsdquad.h>
#include <stdio.h>

enum { P, RHO };

static int show_path(const nsd_problem *problem, const char *name, const char *start)
{
    nsd_points *path = nsd_points_new();
    const nsd_status status = nsd_path(path, problem, "0", start, 3, NULL);
    if (status != NSD_OK)
        fprintf(stderr, "%s\n", nsd_points_message(path));
    for (size_t row = 0; row < nsd_points_rows(path); row++) {
        const double complex rho = nsd_points_real(path, row, RHO) + nsd_points_imag(path, row, RHO) * I;
        const double complex phase = rho + rho * rho;
        const double p = nsd_points_real(path, row, P);
        printf("%s at p = %.10f: %.10f %+.10f i; Re g = %.10f, Im g / p = %.10f\n", name, p, creal(rho),
               cimag(rho), creal(phase), cimag(phase) / p);
    }
    nsd_points_free(path);
    return (int)status;
}

int main(void)
{
    nsd_problem *problem = nsd_problem_new();
    nsd_problem_set(problem, "g", "r + r^2");
    nsd_problem_set(problem, "domain", "disc(0, 0, 1)");
    nsd_problem_set(problem, "omega", "50");
    int failed = show_path(problem, "rho_0", "0");
    failed |= show_path(problem, "rho_R", "1");
    nsd_problem_free(problem);
    return failed;
}

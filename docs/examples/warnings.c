/* A misspelt name leaves the problem valid, so only a warning tells of it. */
#include <nsdquad.h>
#include <stdio.h>

int main(void)
{
    nsd_problem *duct = nsd_problem_new();
    nsd_problem_let(duct, "width", "1");
    nsd_problem_set(duct, "g", "r");
    nsd_problem_set(duct, "domain", "box(0, width, 0, 2)");
    nsd_problem_set(duct, "omega", "100");
    nsd_problem_let(duct, "widht", "1.5");

    nsd_warnings *warnings = nsd_problem_warnings(duct, NULL);
    for (size_t k = 0; nsd_warnings_text(warnings, k) != NULL; k++)
        printf("warning: %s\n", nsd_warnings_text(warnings, k));
    nsd_warnings_free(warnings);

    const nsd_status status = nsd_problem_check(duct);
    nsd_problem_free(duct);
    return (int)status;
}

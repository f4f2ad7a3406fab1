#include "sphere.h"

#include "study.h"

enum { ANGLES = 4, WAVENUMBERS = 5, IN_THE_PAPER = 4, SERIES_BITS = 100 };

static const int wavenumbers[WAVENUMBERS] = {50, 100, 150, 200, 100000};

static const struct {
    const char *psi, *shown;
    double printed[IN_THE_PAPER]; /* the paper's Table 1 */
} angles[ANGLES] = {{"0", "0", {5.43380e-4, 1.37074e-4, 6.10265e-5, 3.43482e-5}},
                    {"pi/10", "π/10", {2.28316e-3, 1.11796e-3, 7.42382e-4, 5.56018e-4}},
                    {"pi/5", "π/5", {1.22758e-2, 6.40899e-3, 4.31359e-3, 3.24677e-3}},
                    {"pi/3", "π/3", {4.79852e-2, 4.05070e-2, 3.24495e-2, 2.67878e-2}}};

typedef struct {
    bool known;
    double real, imag;               /* of the whole integral W */
    double left_out;                 /* |W - w0| / |w0| */
    double local_error, whole_error; /* of -1 / w0 and of -1 / W, as values of the surface field */
} entry;

static void integrate_both(acb_t local, acb_t whole, const char *psi, int k)
{
    nsd_problem *problems[] = {read_problem("sphere.nsd"), read_problem("sphere-whole.nsd")};
    for (int j = 0; j < 2; j++) {
        define(problems[j], "psi", psi);
        set_omega(problems[j], k);
    }
    apply_rule(local, problems[0],
               &(rule){.digits = "20", .angular = "trapezoid:100", .part = "central", .points = 5});
    certify(whole, problems[1], "20");
    nsd_problem_free(problems[0]);
    nsd_problem_free(problems[1]);
}

static double error_as_field(acb_t weight, const acb_t field)
{
    acb_inv(weight, weight, EXACT_BITS);
    acb_neg(weight, weight);
    return error_of(weight, field, true);
}

static entry measure(const char *psi, int k)
{
    enum { LOCAL, WHOLE, FIELD, SERIES, ANGLE, COUNT };
    acb_ptr v = _acb_vec_init(COUNT);
    integrate_both(v + LOCAL, v + WHOLE, psi, k);
    enclose(acb_realref(v + ANGLE), psi);
    exact_sphere(v + FIELD, v + SERIES, acb_realref(v + ANGLE), k);
    require(acb_rel_accuracy_bits(v + SERIES) > SERIES_BITS, "the series is too rough to test a certificate");
    require(acb_contains(v + WHOLE, v + SERIES), "the whole sphere's certificate does not hold its series");
    entry found = {.known = true,
                   .real = arf_get_d(arb_midref(acb_realref(v + WHOLE)), ARF_RND_NEAR),
                   .imag = arf_get_d(arb_midref(acb_imagref(v + WHOLE)), ARF_RND_NEAR),
                   .left_out = error_of(v + WHOLE, v + LOCAL, true)};
    found.local_error = error_as_field(v + LOCAL, v + FIELD);
    found.whole_error = error_as_field(v + WHOLE, v + FIELD);
    _acb_vec_clear(v, COUNT);
    return found;
}

static FILE *create_table(const char *path)
{
    FILE *table = create(path);
    fputs("| Ψ | | k = 50 | 100 | 150 | 200 | 10⁵ |\n| --- | --- | --- | --- | --- | --- | --- |\n", table);
    return table;
}

static void print_cell(FILE *table, bool known, int decimals, double value)
{
    if (known)
        fprintf(table, " %.*e", decimals, value);
    fputs(" |", table);
}

static void print_local(FILE *data, FILE *table, int angle, const entry *row)
{
    fprintf(table, "| %s | nsdquad |", angles[angle].shown);
    for (int j = 0; j < WAVENUMBERS; j++)
        print_cell(table, row[j].known, 5, row[j].local_error);
    fputs("\n| | paper |", table);
    for (int j = 0; j < IN_THE_PAPER && row[j].known; j++) {
        const double printed = angles[angle].printed[j];
        fprintf(data, "%s,%d,%.5e,%.5e\n", angles[angle].psi, wavenumbers[j], row[j].local_error, printed);
        fprintf(table, " %.5e (%+.3f%%) |", printed, 100 * (printed / row[j].local_error - 1));
    }
    fputs(" |\n", table);
}

static void print_whole(FILE *data, FILE *table, int angle, const entry *row)
{
    fprintf(table, "| %s | left out |", angles[angle].shown);
    for (int j = 0; j < WAVENUMBERS; j++)
        print_cell(table, row[j].known, 3, row[j].left_out);
    fputs("\n| | error of −1/W |", table);
    for (int j = 0; j < WAVENUMBERS; j++) {
        print_cell(table, row[j].known, 3, row[j].whole_error);
        if (row[j].known)
            fprintf(data, "%s,%d,%.12e,%.12e,%.5e,%.5e,%.5e\n", angles[angle].psi, wavenumbers[j],
                    row[j].real, row[j].imag, row[j].left_out, row[j].local_error, row[j].whole_error);
    }
    fputc('\n', table);
}

void sphere(bool quick)
{
    FILE *files[] = {create("sphere.csv"), create_table("sphere.md"), create("sphere-whole.csv"),
                     create_table("whole.md")};
    fputs("psi,k,error,paper\n", files[0]);
    fputs("psi,k,re,im,left_out,local_error,whole_error\n", files[2]);
    for (int angle = 0; angle < ANGLES; angle++) {
        entry row[WAVENUMBERS] = {{0}};
        for (int j = 0; j < WAVENUMBERS; j++)
            if (!quick || j == 0 || (angle == 2 && j == WAVENUMBERS - 1))
                row[j] = measure(angles[angle].psi, wavenumbers[j]);
        print_local(files[0], files[1], angle, row);
        print_whole(files[2], files[3], angle, row);
    }
    for (size_t k = 0; k < sizeof files / sizeof files[0]; k++)
        finish(files[k]);
}

#include "api/decimal.h"

#include <stdlib.h>
#include <string.h>

enum { GUARD_DIGITS = 3, ERROR_DIGITS = 3, GUARD_BITS = 64 };

/* Numbers are printed as multiples of unit = 10^place. Any exponent costs about the same. */
typedef struct {
    fmpz_t place;
    arb_t unit;
    slong bits;
} decimal_grid;

static void grid_init(decimal_grid *grid)
{
    fmpz_init(grid->place);
    arb_init(grid->unit);
    grid->bits = GUARD_BITS;
}

static void grid_clear(decimal_grid *grid)
{
    fmpz_clear(grid->place);
    arb_clear(grid->unit);
}

/* The place of the first digit. Just below a power of ten it may be that power's. */
static void leading_place(fmpz_t place, const mag_t size)
{
    if (mag_is_zero(size)) {
        fmpz_zero(place);
        return;
    }
    const slong bits = GUARD_BITS + (slong)fmpz_bits(MAG_EXPREF(size));
    arb_t logarithm;
    arf_t upper;
    arb_init(logarithm);
    arf_init(upper);
    arf_set_mag(arb_midref(logarithm), size);
    arb_log_base_ui(logarithm, logarithm, 10, bits);
    arb_get_ubound_arf(upper, logarithm, bits);
    arf_get_fmpz(place, upper, ARF_RND_FLOOR);
    arf_clear(upper);
    arb_clear(logarithm);
}

/* Completes a grid whose place is set, for numbers of at most `digits` digits. */
static void set_unit(decimal_grid *grid, long digits)
{
    const slong place_bits = (slong)fmpz_bits(grid->place);
    grid->bits = digits * 10 / 3 + GUARD_BITS + place_bits;
    if (place_bits < FLINT_BITS) {
        arb_set_ui(grid->unit, 10);
        arb_pow_fmpz(grid->unit, grid->unit, grid->place, grid->bits);
    } else {
        arb_const_log10(grid->unit, grid->bits);
        arb_mul_fmpz(grid->unit, grid->unit, grid->place, grid->bits);
        arb_exp(grid->unit, grid->unit, grid->bits);
    }
}

/* Sets the place at which the larger part of `value` has so many digits. */
static void place_for(decimal_grid *grid, const acb_t value, long digits)
{
    mag_t size;
    mag_init(size);
    const bool real_is_larger =
        arf_cmpabs(arb_midref(acb_realref(value)), arb_midref(acb_imagref(value))) >= 0;
    arb_get_mag(size, real_is_larger ? acb_realref(value) : acb_imagref(value));
    leading_place(grid->place, size);
    fmpz_sub_ui(grid->place, grid->place, (ulong)digits - 1);
    mag_clear(size);
}

/* multiple * 10^place as d.ddde-n, or NULL when memory runs out. */
static char *scientific(const fmpz_t multiple, const fmpz_t place)
{
    char *text = calloc(fmpz_sizeinbase(multiple, 10) + fmpz_sizeinbase(place, 10) + 32, 1);
    if (text == NULL)
        return NULL;
    (void)fmpz_get_str(text, 10, multiple);
    if (fmpz_is_zero(multiple))
        return text;
    char *digits = text + (text[0] == '-');
    const size_t decimals = strlen(digits) - 1;
    if (decimals > 0) {
        memmove(digits + 2, digits + 1, decimals);
        digits[1] = '.';
    }
    fmpz_t exponent;
    fmpz_init(exponent);
    fmpz_add_ui(exponent, place, decimals);
    if (!fmpz_is_zero(exponent)) {
        char *end = text + strlen(text);
        *end = 'e';
        (void)fmpz_get_str(end + 1, 10, exponent);
    }
    fmpz_clear(exponent);
    return text;
}

/* The multiple of the unit that is nearest to `part`, and a bound on their distance. */
static char *rounded(mag_t distance, const arb_t part, const decimal_grid *grid)
{
    arb_t scaled;
    fmpz_t multiple;
    arb_init(scaled);
    fmpz_init(multiple);
    /* FLINT 3.0 to 3.2 can make NaN of a zero that is divided by a long number. */
    if (!arb_is_zero(part))
        arb_div(scaled, part, grid->unit, grid->bits);
    if (arf_cmpabs_2exp_si(arb_midref(scaled), -1) > 0)
        arf_get_fmpz(multiple, arb_midref(scaled), ARF_RND_NEAR);
    arb_sub_fmpz(scaled, scaled, multiple, grid->bits);
    arb_mul(scaled, scaled, grid->unit, grid->bits);
    arb_get_mag(distance, scaled);
    char *text = scientific(multiple, grid->place);
    fmpz_clear(multiple);
    arb_clear(scaled);
    return text;
}

static char *rounded_up(const mag_t error)
{
    if (mag_is_inf(error)) {
        char *text = malloc(sizeof "inf");
        return text != NULL ? memcpy(text, "inf", sizeof "inf") : NULL;
    }
    decimal_grid grid;
    arb_t scaled;
    arf_t upper;
    fmpz_t multiple;
    grid_init(&grid);
    arb_init(scaled);
    arf_init(upper);
    fmpz_init(multiple);
    leading_place(grid.place, error);
    fmpz_sub_ui(grid.place, grid.place, ERROR_DIGITS - 1);
    set_unit(&grid, ERROR_DIGITS);
    arf_set_mag(arb_midref(scaled), error);
    if (!mag_is_zero(error))
        arb_div(scaled, scaled, grid.unit, grid.bits);
    arb_get_ubound_arf(upper, scaled, grid.bits);
    arf_get_fmpz(multiple, upper, ARF_RND_CEIL);
    char *text = scientific(multiple, grid.place);
    fmpz_clear(multiple);
    arf_clear(upper);
    arb_clear(scaled);
    grid_clear(&grid);
    return text;
}

/* True if all three strings are there; otherwise frees them. */
static bool is_complete(nsd_decimal *decimal)
{
    if (decimal->real != NULL && decimal->imag != NULL && decimal->error != NULL)
        return true;
    free(decimal->real);
    free(decimal->imag);
    free(decimal->error);
    return false;
}

bool nsd_decimal_of(nsd_decimal *decimal, const acb_t value, const mag_t error, long digits)
{
    decimal_grid grid;
    mag_t real_distance;
    mag_t total;
    grid_init(&grid);
    mag_init(real_distance);
    mag_init(total);
    place_for(&grid, value, digits + GUARD_DIGITS);
    set_unit(&grid, digits + GUARD_DIGITS);
    decimal->real = rounded(real_distance, acb_realref(value), &grid);
    decimal->imag = rounded(total, acb_imagref(value), &grid);
    mag_hypot(total, total, real_distance);
    mag_add(total, total, error);
    decimal->error = rounded_up(total);
    mag_clear(total);
    mag_clear(real_distance);
    grid_clear(&grid);
    return is_complete(decimal);
}

/* Coarsens the grid until half of its unit exceeds the error. */
static void respect_error(decimal_grid *grid, const mag_t error)
{
    mag_t twice;
    fmpz_t place;
    mag_init(twice);
    fmpz_init(place);
    mag_mul_2exp_si(twice, error, 1);
    leading_place(place, twice);
    fmpz_add_ui(place, place, 1);
    if (!mag_is_zero(error) && fmpz_cmp(place, grid->place) > 0)
        fmpz_set(grid->place, place);
    fmpz_clear(place);
    mag_clear(twice);
}

char *nsd_decimal_for_people(const acb_t value, const mag_t error, long digits)
{
    decimal_grid grid;
    mag_t distance;
    grid_init(&grid);
    mag_init(distance);
    place_for(&grid, value, digits + 1);
    respect_error(&grid, error);
    set_unit(&grid, digits + 1);
    char *real = rounded(distance, acb_realref(value), &grid);
    char *imag = rounded(distance, acb_imagref(value), &grid);
    char *text = NULL;
    if (real != NULL && imag != NULL) {
        const size_t size = strlen(real) + strlen(imag) + sizeof " +  i";
        const bool negative = imag[0] == '-';
        text = malloc(size);
        if (text != NULL)
            (void)snprintf(text, size, "%s %c %s i", real, negative ? '-' : '+', imag + negative);
    }
    free(real);
    free(imag);
    mag_clear(distance);
    grid_clear(&grid);
    return text;
}

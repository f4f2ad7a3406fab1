/* Every atlas integrates an exponential to its closed form, which tests all moments at once. */
#include "domain/maps.h"

#include <math.h>
#include <string.h>

#include "tap.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static const double slack = 1e-9;

typedef struct {
    char text[4096];
} text_buffer;

static text_buffer call_text(const char *name, const double *numbers, int count)
{
    text_buffer out = {""};
    size_t length = (size_t)snprintf(out.text, sizeof out.text, "%s(", name);
    for (int k = 0; k < count; k++)
        length += (size_t)snprintf(out.text + length, sizeof out.text - length, "%.15g%s", numbers[k],
                                   k + 1 < count ? "," : ")");
    return out;
}

static int random_below(int limit)
{
    static unsigned long long state = 20240607;
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((state >> 33U) % (unsigned)limit);
}

/* On a coarse grid, so that centres often fall on faces, edges and vertices. */
static double random_coordinate(void)
{
    return (random_below(9) - 4) / 2.0;
}

static text_buffer random_centre(int dimension)
{
    double centre[NSD_MAX_DIMENSION] = {0};
    for (int k = 0; k < dimension; k++)
        centre[k] = random_coordinate();
    return call_text("", centre, dimension);
}

static bool box_holds(const double *x, const double *bounds, int count)
{
    for (int k = 0; k < count; k += 2)
        if (x[k / 2] < bounds[k] - slack || x[k / 2] > bounds[k + 1] + slack)
            return false;
    return true;
}

static bool box_is_right(const double *bounds, int count, const char *centre, int points, unsigned used)
{
    bool is_bounded = true;
    for (int k = 0; k < count; k++)
        is_bounded = is_bounded && isfinite(bounds[k]);
    double integral = 1;
    for (int k = 0; k < count; k += 2) {
        const double a = maps_wave[k / 2];
        integral *= is_bounded ? (exp(a * bounds[k + 1]) - exp(a * bounds[k])) / a
                               : exp(a * a / 4) * sqrt(acos(-1)) / 2 *
                                     (erf(bounds[k + 1] - a / 2) - erf(bounds[k] - a / 2));
    }
    const text_buffer domain = call_text("box", bounds, count);
    return maps_are_right(
        &(maps_case){domain.text, centre, integral, box_holds, bounds, count, points, used});
}

static void test_boxes(void)
{
    static const int trials[] = {30, 40, 12, 2};
    for (int n = 1; n <= COUNT(trials); n++) {
        bool ok = true;
        for (int trial = 0; trial < trials[n - 1]; trial++) {
            double bounds[2 * NSD_MAX_DIMENSION] = {0};
            for (int k = 0; k < 2 * n; k += 2) {
                bounds[k] = random_coordinate() / 2 - 0.5;
                bounds[k + 1] = bounds[k] + 0.5 * (1 + random_below(4));
            }
            ok = box_is_right(bounds, 2 * n, random_centre(n).text, 8, 0) && ok;
        }
        tap_ok(ok, "random boxes of dimension %d are charted exactly, wherever the centre is", n);
    }
    const double square[] = {0, 1, 0, 1};
    const char *disguised = "sin(1)^2+cos(1)^2-1, sin(3)-3*sin(1)+4*sin(1)^3+1";
    tap_ok(box_is_right(square, 4, disguised, 8, 0),
           "a centre that cannot be told from a box's corner is charted");
    tap_ok(box_is_right(square, 2, "sin(3)-3*sin(1)+4*sin(1)^3", 8, 0) &&
               box_is_right(square, 2, "sin(3)-3*sin(1)+4*sin(1)^3+1", 8, 0),
           "a centre that cannot be told from an interval's end is charted");
    const double backwards = (1 - exp(maps_wave[0] * 2)) / maps_wave[0];
    tap_ok(maps_are_right(
               &(maps_case){.domain = "interval(2,0)", .centre = "0.5", .integral = backwards, .points = 8}),
           "an interval from right to left changes the sign");
    tap_ok(maps_are_right(
               &(maps_case){.domain = "simplex(2,0)", .centre = "0.5", .integral = -backwards, .points = 8}),
           "a simplex on a line has no direction");
}

static double gaussian_integral(int dimension)
{
    double integral = 1;
    for (int k = 0; k < dimension; k++)
        integral *= sqrt(acos(-1)) * exp(maps_wave[k] * maps_wave[k] / 4);
    return integral;
}

static void test_unbounded(void)
{
    const double strip[] = {-INFINITY, 0.5, -1, 1};
    const double quadrant[] = {0, INFINITY, -INFINITY, 0};
    const double half_space[] = {0, INFINITY, -INFINITY, 0, -INFINITY, INFINITY};
    tap_ok(box_is_right(strip, 2, "0", 32, 0) && box_is_right(strip, 2, "1", 32, 0),
           "a half line is charted");
    tap_ok(box_is_right(strip, 4, "0,0.5", 32, 0), "a half strip is charted");
    tap_ok(box_is_right(quadrant, 4, "0,0", 32, 2) && box_is_right(quadrant, 4, "0.5,0.5", 32, 3),
           "a quadrant is charted about its corner or another point");
    tap_ok(box_is_right(half_space, 6, "0,0,0", 28, 4),
           "spherical orthants keep their axes when these are permuted");
    tap_ok(box_is_right(half_space, 6, "0,0,0", 28, 7),
           "orthants in space are charted by the faces of a cube");
    const double quarter =
        gaussian_integral(2) * (1 + erf(maps_wave[0] / 2 - 0.5)) * (1 + erf(maps_wave[1] / 2)) / 4;
    const maps_case cases[] = {
        {.domain = "space(1)", .centre = "0.25", .integral = gaussian_integral(1), .points = 32},
        {.domain = "interval(inf,-inf)", .centre = "0", .integral = -gaussian_integral(1), .points = 32},
        {.domain = "space(2)", .centre = "0.25,-0.5", .integral = gaussian_integral(2), .points = 32},
        {.domain = "orthant(2)", .centre = "0.5,0", .integral = quarter, .points = 32},
        {.domain = "cone(0,pi/2)", .centre = "0.5,0", .integral = quarter, .points = 32},
        {.domain = "cone(0,pi,-pi,pi)", .centre = "0,0,0", .integral = gaussian_integral(3), .points = 28},
    };
    for (int k = 0; k < COUNT(cases); k++)
        tap_ok(maps_are_right(&cases[k]), "%s integrates a Gaussian to its closed form", cases[k].domain);
}

/* Of the simplex's edges, with vertex `replaced` moved to x. */
static double determinant(const double *vertices, int n, int replaced, const double *x)
{
    double rows[NSD_MAX_DIMENSION][NSD_MAX_DIMENSION] = {{0}};
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            rows[j][k] =
                (j + 1 == replaced ? x[k] : vertices[(j + 1) * n + k]) - (replaced == 0 ? x[k] : vertices[k]);
    /* Plane rotations make it triangular without pivots. */
    double product = 1;
    for (int pivot = 0; pivot < n; pivot++) {
        for (int j = pivot + 1; j < n; j++) {
            const double angle = atan2(rows[j][pivot], rows[pivot][pivot]);
            for (int k = pivot; k < n; k++) {
                const double upper = cos(angle) * rows[pivot][k] + sin(angle) * rows[j][k];
                rows[j][k] = cos(angle) * rows[j][k] - sin(angle) * rows[pivot][k];
                rows[pivot][k] = upper;
            }
        }
        product *= rows[pivot][pivot];
    }
    return product;
}

static bool simplex_holds(const double *x, const double *vertices, int count)
{
    const int n = (int)sqrt(count);
    for (int j = 0; j <= n; j++)
        if (determinant(vertices, n, j, x) / determinant(vertices, n, -1, x) < -slack)
            return false;
    return true;
}

/* The divided difference of exp at the vertices' exponents, by its series; signed by orientation. */
static double simplex_integral(const double *vertices, int n)
{
    enum { TERMS = 50 };
    double symmetric[TERMS] = {1};
    double factorial = 1;
    for (int j = 0; j <= n; j++) {
        double exponent = 0;
        for (int k = 0; k < n; k++)
            exponent += maps_wave[k] * vertices[j * n + k];
        for (int m = 1; m < TERMS; m++)
            symmetric[m] += exponent * symmetric[m - 1];
        factorial *= j > 0 ? j : 1;
    }
    double sum = 0;
    for (int m = 0; m < TERMS; m++) {
        sum += symmetric[m] / factorial;
        factorial *= m + n + 1;
    }
    return sum * determinant(vertices, n, -1, vertices);
}

static void test_simplices(void)
{
    static const int trials[] = {60, 10, 1};
    for (int n = 2; n < 2 + COUNT(trials); n++) {
        bool ok = true;
        for (int trial = 0; trial < trials[n - 2];) {
            double vertices[NSD_MAX_DIMENSION * (NSD_MAX_DIMENSION + 1)] = {0};
            for (int k = 0; k < n * (n + 1); k++)
                vertices[k] = random_coordinate() / (n > 3 ? 2 : 1);
            if (fabs(determinant(vertices, n, -1, vertices)) < 0.1)
                continue;
            const text_buffer domain = call_text("simplex", vertices, n * (n + 1));
            const text_buffer centre = trial % 3 == 1 ? call_text("", vertices + n, n) : random_centre(n);
            ok = maps_are_right(&(maps_case){domain.text, centre.text, fabs(simplex_integral(vertices, n)),
                                             simplex_holds, vertices, n * (n + 1), n > 3 ? 6 : 8, 0}) &&
                 ok;
            trial++;
        }
        tap_ok(ok, "random simplices of dimension %d are charted exactly, wherever the centre is", n);
    }
    const double corner[] = {0, 0, 0, 1, 0, 0, 0, sqrt(2), 0, 3, 1, 1};
    tap_ok(maps_are_right(&(maps_case){"simplex(0,0,0, 1,0,0, 0,sqrt(2),0, 3,1,1)", "pi/4,0.5,0.2",
                                       simplex_integral(corner, 3), simplex_holds, corner, 12, 7, 0}),
           "an obtuse tetrahedron with irrational numbers is charted about a point inside");
}

static bool polygon_holds(const double *x, const double *vertices, int count)
{
    bool inside = false;
    for (int k = 0; k < count; k += 2) {
        const double *a = vertices + k;
        const double *b = vertices + (k + 2) % count;
        const double detour = hypot(x[0] - a[0], x[1] - a[1]) + hypot(x[0] - b[0], x[1] - b[1]) -
                              hypot(a[0] - b[0], a[1] - b[1]);
        if (detour < 1e-14)
            return true;
        if ((a[1] > x[1]) != (b[1] > x[1]) && x[0] < a[0] + (x[1] - a[1]) * (b[0] - a[0]) / (b[1] - a[1]))
            inside = !inside;
    }
    return inside;
}

static bool polygon_is_right(const char *domain, const double *vertices, int count, const char *centre)
{
    double integral = 0;
    for (int k = 2; k + 2 < count; k += 2) {
        const double triangle[] = {vertices[0],     vertices[1],     vertices[k],
                                   vertices[k + 1], vertices[k + 2], vertices[k + 3]};
        integral += simplex_integral(triangle, 2);
    }
    return maps_are_right(&(maps_case){domain, centre, fabs(integral), polygon_holds, vertices, count, 9, 0});
}

static void test_polygons(void)
{
    static const double ell[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
    static const double comb[] = {-2, -2, -2, 2, -1, 2,   -1, -1, 0, -1, 0,  2, 1,
                                  2,  1,  0,  1, -1, 1.5, -1, 2,  2, 2,  -2, 0, -2};
    static const double spiral[] = {-2, -2, 2, -2,  2,    2,   -1,   2,   -1, 0,   0.5, 0,  0.5, 1,
                                    0,  1,  0, 0.5, -0.5, 0.5, -0.5, 1.5, 1,  1.5, 1,   -1, -2,  -1};
    static const struct {
        const char *name;
        const double *vertices;
        int count;
    } shapes[] = {{"an L", ell, COUNT(ell)},
                  {"a clockwise comb with vertices in line", comb, COUNT(comb)},
                  {"a spiral", spiral, COUNT(spiral)}};
    for (int k = 0; k < COUNT(shapes); k++) {
        const text_buffer domain = call_text("polygon", shapes[k].vertices, shapes[k].count);
        bool ok = true;
        for (int trial = 0; trial < 20; trial++)
            ok = polygon_is_right(domain.text, shapes[k].vertices, shapes[k].count, random_centre(2).text) &&
                 ok;
        tap_ok(ok, "%s is charted exactly, wherever the centre is", shapes[k].name);
    }
    const double hexagon[] = {1,      0,      cos(1), sin(1), cos(2), sin(2),
                              cos(3), sin(3), cos(4), sin(4), cos(5), sin(5)};
    const char *domain = "polygon(1,0,cos(1),sin(1),cos(2),sin(2),cos(3),sin(3),cos(4),sin(4),cos(5),sin(5))";
    tap_ok(polygon_is_right(domain, hexagon, 12, "0,0") &&
               polygon_is_right(domain, hexagon, 12, "(cos(1)+cos(2))/2, (sin(1)+sin(2))/2"),
           "a polygon with irrational vertices is charted about its middle and about a point of an edge");
}

static bool ellipsoid_holds(const double *x, const double *numbers, int count)
{
    double square = 0;
    for (int k = 0; k < count / 2; k++)
        square += pow((x[k] - numbers[k]) / numbers[count / 2 + k], 2);
    return square <= 1 + slack;
}

/* The series of the modified Bessel function. `numbers` is the middle, then the semi-axes. */
static double ellipsoid_integral(const double *numbers, int n)
{
    double term = pow(acos(-1), n / 2.0) / tgamma(n / 2.0 + 1);
    double square = 0;
    for (int k = 0; k < n; k++) {
        term *= exp(maps_wave[k] * numbers[k]) * numbers[n + k];
        square += pow(maps_wave[k] * numbers[n + k], 2);
    }
    double sum = 0;
    for (int m = 1; m < 30; m++) {
        sum += term;
        term *= square / (4 * m * (m + n / 2.0));
    }
    return sum;
}

static void test_round_shapes(void)
{
    static const struct {
        const char *domain;
        int dimension;
        double numbers[6];
        const char *centres[8];
    } shapes[] = {
        {"disc(1,-1,2)",
         2,
         {1, -1, 2, 2},
         {"1,-1", "1.5,0.2", "2.2,0.6", "-1,-1", "4,3", "1+2*cos(1),2*sin(1)-1",
          "1+sin(3)-3*sin(1)+4*sin(1)^3,-1"}},
        {"ellipse(1,0,2,0.5)", 2, {1, 0, 2, 0.5}, {"1,0", "0,0.1", "2.2,0.4", "1,0.5", "-3,2"}},
        {"ball(0,1,0,1.5)",
         3,
         {0, 1, 0, 1.5, 1.5, 1.5},
         {"0,1,0", "0,1,0.5", "0.3,0.5,-0.7", "1,2,0.5", "2,-1,3"}},
        {"star(2)", 2, {1, -1, 2, 2}, {"1,-1"}},
        {"star(1.5,0,pi,0,2*pi)", 3, {0, 1, 0, 1.5, 1.5, 1.5}, {"0,1,0"}},
        {"star(0.5,0,pi,0,pi,1,1+2*pi)", 4, {0}, {"0,0,0,0"}},
    };
    static const double four_ball[] = {0, 0, 0, 0, 0.5, 0.5, 0.5, 0.5};
    for (int j = 0; j < COUNT(shapes); j++) {
        const int n = shapes[j].dimension;
        const double *numbers = n == 4 ? four_ball : shapes[j].numbers;
        for (int k = 0; shapes[j].centres[k] != NULL; k++)
            tap_ok(maps_are_right(&(maps_case){shapes[j].domain, shapes[j].centres[k],
                                               ellipsoid_integral(numbers, n), ellipsoid_holds, numbers,
                                               2 * n, n == 2 ? 30 : 18, 2}),
                   "%s is charted exactly about %s", shapes[j].domain, shapes[j].centres[k]);
    }
    const double ellipse[] = {0, 0, 1.25, 1};
    tap_ok(maps_are_right(&(maps_case){"star(0.8/(1+0.6*cos(theta)))", "0.75,0",
                                       ellipsoid_integral(ellipse, 2), ellipsoid_holds, ellipse, 4, 64, 0}),
           "a star that is an ellipse about its focus is charted exactly");
}

int main(void)
{
    test_boxes();
    test_unbounded();
    test_simplices();
    test_polygons();
    test_round_shapes();
    return tap_done();
}

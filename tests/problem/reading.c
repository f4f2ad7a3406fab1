/* Problems as people write them mean what their plain forms mean. */
#include "problem/file.h"
#include "problem/model.h"

#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "expr/constant.h"
#include "tap.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static bool build(nsd_model *model, const char *bytes, size_t size)
{
    nsd_message message = {""};
    nsd_source *source = nsd_source_new();
    const bool ok = nsd_source_parse(source, bytes, size, "test", &message) == NSD_OK &&
                    nsd_model_build(model, source, 0, &message) == NSD_OK;
    nsd_source_free(source);
    if (!ok)
        tap_note("%.*s", (int)strcspn(message.text, "\n"), message.text);
    return ok;
}

static bool is_number(nsd_expr e, long long num, long long den)
{
    return e == nsd_fraction(e->graph, nsd_ratio_of(num, den));
}

static void test_values(void)
{
    const double pi = acos(-1);
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2**-1", 0.5},
        {"2^-1^2", 0.5},
        {"8/4/2", 1},
        {"8-4-2", 2},
        {"1/2*4", 2},
        {"2*-3", -6},
        {"--+2", 2},
        {"(1+2)*3", 9},
        {"1+2*3", 7},
        {".5+5.", 5.5},
        {"1.0D+02", 100},
        {"25E-1", 2.5},
        {"1e−3", 0.001},
        {"2·3×4÷8", 3},
        {"−π", -pi},
        {"-3²", -9},
        {"10⁻¹²", 1e-12},
        {"1\xC2\xA0+\t1", 2},
        {"i*I", -1},
        {"SQRT(2)", sqrt(2)},
        {"exp(0.3)", exp(0.3)},
        {"log(3)", log(3)},
        {"sin(1)", sin(1)},
        {"cos(1)", cos(1)},
        {"tan(1)", tan(1)},
        {"sinh(1)", sinh(1)},
        {"cosh(1)", cosh(1)},
        {"tanh(1)", tanh(1)},
        {"asin(0.3)", asin(0.3)},
        {"acos(0.3)", acos(0.3)},
        {"atan(3)", atan(3)},
        {"asinh(-1e30)", asinh(-1e30)},
        {"acosh(3)", acosh(3)},
        {"atanh(1e-30)", 1e-30},
        {"abs(acosh(-3))", hypot(acosh(3), pi)},
        {"abs(atanh(3))", hypot(atanh(1 / 3.0), pi / 2)},
        {"abs(3-Pi)", pi - 3},
        {"0.1*3-0.3", 0},
        {"1e1000000/1e999999", 10},
        {"(0.100000000000000000000000000001-0.1)*1e30", 1},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_graph *graph = nsd_graph_new();
        nsd_message message;
        nsd_expr value = NULL;
        int count = 0;
        const bool ok =
            nsd_constants_parse(&value, &count, 1, graph, NULL, cases[k].text, "test", &message) == NSD_OK;
        tap_ok(ok && fabs(nsd_constant_double(value) - cases[k].value) <= 1e-14 * fabs(cases[k].value),
               "%s is %g", cases[k].text, cases[k].value);
        nsd_graph_free(graph);
    }
}

static bool is_the_duct(const char *bytes, size_t size)
{
    nsd_model model;
    if (!build(&model, bytes, size))
        return false;
    nsd_expr x = nsd_variable(model.graph, 0);
    nsd_expr y = nsd_variable(model.graph, 1);
    nsd_expr r = nsd_variable(model.graph, NSD_DISTANCE);
    const nsd_domain *box = &model.domain;
    const bool ok = model.amplitude == nsd_div(nsd_mul(y, nsd_cos(x)), r) && model.phase == r &&
                    is_number(model.omega, 100, 1) && box->shape == NSD_BOX && box->dimension == 2 &&
                    is_number(box->numbers[1], 1, 1) && is_number(box->numbers[3], 2, 1) &&
                    is_number(box->centre[0], -1, 10) && is_number(box->centre[1], 0, 1);
    nsd_model_clear(&model);
    return ok;
}

static const char duct[] = "# A duct × ½\nlet a = 1\nf = y·cos(x)/r\ng = r\ndomain = box(0, a, 0, 2)\ncentre "
                           "= -0.1, 0\nomega = 100\n";

static void test_spellings(void)
{
    static const char *const cases[][2] = {
        {"its plain form", duct},
        {"CRLF and no final newline",
         "f=y*cos(x)/r\r\ng=r\r\n\r\ndomain=box(0,1,0,2)\r\ncenter=-.1,0\r\nomega=1e2"},
        {"CR alone and a DOS end mark",
         "# c\rf=y*cos(x)/r\rg=r # c\rdomain=box(0,1,0,2)\rcentre=-0.1,0\romega=100\r\x1A"},
        {"a byte-order mark", "\xEF\xBB\xBF"
                              "f=y*cos(x)/r\ng=r\ndomain=box(0,1,0,2)\ncentre=-0.1,0\nomega=100\n"},
        {"capitals", "LET A=1\nF=Y*COS(X1)/R\nG=R\nDomain=BOX(0,a,0,2)\nCENTRE=-0.1,0\nOmega=1.0D+02\n"},
        {"pasted symbols",
         "f\xC2\xA0= x2×cos(x)/r\ng = r\ndomain = box(0, π/pi, 0, 2)\ncentre = (−0.1, 0)\nω = 10²\n"},
        {"a comment in Shift JIS",
         "# \x93\xFA\x96\x7B\x81\nf=y*cos(x)/r\ng=r\ndomain=box(0,1,0,2)\ncentre=[-0.1,0]\nomega=100"},
        {"values over several lines",
         "f = y *\n cos(x)/r\ng =\n r\ndomain = box(0, 1, # x\n\n 0, 2\n)\ncentre = -0.1,\n 0\nomega = 100"},
        {"newer functions as names",
         "let asinh = 2\nlet ATANH = "
         "100\nf=y*cos(x)/r\ng=r\ndomain=box(0,1,0,asinh)\ncentre=-0.1,0\nomega=atanh"},
        {"names in any order", "omega = k\nf = h/r\nlet h = y*c\nlet c = cos(x)\nlet k = "
                               "100\ng=r\ndomain=box(0,1,0,2)\ncentre=-0.1,0"},
        {"R, z, x1 and theta as names",
         "let R=2\nlet z=1\nlet x1=0\nlet "
         "theta=100\nf=y*cos(x)/r\ng=r\ndomain=box(x1,z,0,R)\ncentre=-0.1,0\nomega=theta"},
        {"an unused name without a value",
         "let λ=1/(omega-100)\nf=y*cos(x)/r\ng=r\ndomain=box(0,1,0,2)\ncentre=-0.1,0\nomega=100"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        tap_ok(is_the_duct(cases[k][1], strlen(cases[k][1])), "the duct is read with %s", cases[k][0]);
}

static void test_encodings(void)
{
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE",
                                            "UTF-32", "UTF-32BE", "WINDOWS-1252"};
    for (size_t k = 0; k < COUNT(encodings); k++) {
        char plain[sizeof duct];
        char bytes[4 * sizeof duct + 4];
        memcpy(plain, duct, sizeof duct);
        char *in = plain;
        char *out = bytes;
        size_t left = strlen(duct);
        size_t room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[k], "UTF-8");
        const bool converted = iconv(converter, &in, &left, &out, &room) == 0;
        (void)iconv_close(converter);
        tap_ok(converted && is_the_duct(bytes, (size_t)(out - bytes)), "the duct is read from %s",
               encodings[k]);
    }
}

static void test_models(void)
{
    nsd_model model = {0};
    const char *text = "let b = -inf\ng = x\ndomain = interval(-b, 2)\nomega = -1e300";
    tap_ok(build(&model, text, strlen(text)) && model.domain.orientation == -1 &&
               model.domain.numbers[1] == NULL && is_number(model.amplitude, 1, 1),
           "a name may stand for an infinite end, omega may be at its limit, and f defaults to 1");
    nsd_model_clear(&model);
    text = "g = r\ndomain = star(2+cos(theta)-cos(phi1))\nomega = 0";
    tap_ok(build(&model, text, strlen(text)) && is_number(model.domain.radius, 2, 1),
           "theta is phi1 in the plane");
    nsd_model_clear(&model);
    text = "g = r\ndomain = polygon(0,0, 0,1, 0,1, 1,0, 0,0)\nomega = 0";
    tap_ok(build(&model, text, strlen(text)) && model.domain.count == 6,
           "a vertex that is given twice in a row counts once");
    nsd_model_clear(&model);
}

static void test_plain_values(void)
{
    static const char *const cases[][2] = {{"1e3", "1000"},
                                           {" -2.50 ", "-5/2"},
                                           {"+.5E-07", "1/20000000"},
                                           {"0.1", "1/10"},
                                           {"999999999.999999999", "999999999999999999/1000000000"},
                                           {"12345678901234567890", "12345678901234567890"},
                                           {"-1234567890123456789012.5", "-2469135780246913578025/2"},
                                           {"0", "0"},
                                           {"0.00000000000000000000", "0"},
                                           {"1e301", NULL},
                                           {"1e-1000001", NULL},
                                           {"1e18446744073709551617", NULL},
                                           {"2*3", NULL},
                                           {"1e", NULL},
                                           {"1.2.3", NULL},
                                           {"-.", NULL},
                                           {"", NULL}};
    nsd_source *source = nsd_source_new();
    fmpq_t omega;
    fmpq_t expected;
    fmpq_init(omega);
    fmpq_init(expected);
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_message message;
        (void)nsd_source_store(source, NSD_KEY_OMEGA, nsd_span_of("omega"), nsd_span_of(cases[k][0]), 0, 1,
                               &message);
        const bool is_input = nsd_source_inputs(source) == nsd_input_bit(NSD_INPUT_OMEGA);
        nsd_value_get_fraction(omega, nsd_source_value(source, NSD_INPUT_OMEGA));
        if (cases[k][1] == NULL)
            tap_ok(!is_input, "'%s' is left to the parser", cases[k][0]);
        else
            tap_ok(is_input && fmpq_set_str(expected, cases[k][1], 10) == 0 && fmpq_equal(omega, expected),
                   "'%s' is an input with the value %s", cases[k][0], cases[k][1]);
    }
    fmpq_clear(omega);
    fmpq_clear(expected);
    nsd_source_free(source);
}

static void test_bound_values(void)
{
    static const struct {
        long long digits;
        int exponent;
        const char *text;
    } cases[] = {
        {1, -1, "0.1"},    {-250, -2, "-2.50"}, {12, 3, "12000"}, {5, -7, "0.0000005"},
        {5, -30, "5e-30"}, {-3, 400, "-3e400"}, {0, 0, "0"},      {LLONG_MIN, -1, "-922337203685477580.8"}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        nsd_message message;
        nsd_source *bound = nsd_source_new();
        nsd_source *typed = nsd_source_new();
        (void)nsd_source_bind(bound, NSD_KEY_COUNT, nsd_span_of("a"), cases[k].digits, cases[k].exponent,
                              &message);
        (void)nsd_source_store(typed, NSD_KEY_COUNT, nsd_span_of("a"), nsd_span_of(cases[k].text), 0, 1,
                               &message);
        const int input = nsd_input_of(NSD_KEY_COUNT);
        tap_ok(strcmp(nsd_source_get(bound, "a"), cases[k].text) == 0 &&
                   nsd_source_inputs(bound) == nsd_source_inputs(typed) &&
                   nsd_value_equal(nsd_source_value(bound, input), nsd_source_value(typed, input)),
               "binding %lld * 10^%d is the same as typing %s", cases[k].digits, cases[k].exponent,
               cases[k].text);
        nsd_source_free(bound);
        nsd_source_free(typed);
    }
}

static void test_full_files(void)
{
    enum { NAMES = 40000, TERMS = 50000 };
    static const char rest[] = "g = x\ndomain = interval(0,1)\n";
    char *text = malloc(NSD_MAX_TEXT_SIZE);
    size_t length = (size_t)snprintf(text, NSD_MAX_TEXT_SIZE, "%somega = a0\nlet a%d = 0\n", rest, NAMES);
    for (int k = 0; k < NAMES; k++)
        length += (size_t)snprintf(text + length, NSD_MAX_TEXT_SIZE - length, "let a%d = a%d+1\n", k, k + 1);
    nsd_model model = {0};
    tap_ok(build(&model, text, length) && is_number(model.omega, NAMES, 1), "a chain of %d names is followed",
           NAMES);
    nsd_model_clear(&model);

    length = (size_t)snprintf(text, NSD_MAX_TEXT_SIZE, "%somega = 1\nf = 0", rest);
    for (int k = 1; k <= TERMS; k++)
        length += (size_t)snprintf(text + length, NSD_MAX_TEXT_SIZE - length, "+x^%d", k);
    tap_ok(build(&model, text, length) && model.amplitude->count == TERMS, "a sum of %d terms is read",
           TERMS);
    nsd_model_clear(&model);
    free(text);
}

int main(void)
{
    test_values();
    test_spellings();
    test_encodings();
    test_models();
    test_plain_values();
    test_bound_values();
    test_full_files();
    return tap_done();
}

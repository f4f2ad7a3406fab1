/* The warnings about a problem's names, through the public functions. */
#include "nsdquad.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tap.h"

#define UNUSED(name) "the name '" name "' is unused"
#define MEANT(name) "; did you mean '" name "'?"
#define CASE(a, b) "letter case is ignored, so '" a "' and '" b "' are "

typedef struct {
    const char *fact;
    const char *file;
    const char *changes;  /* "KEY=TEXT;" or "let NAME=TEXT;", made in order after the file is read */
    const char *expected; /* the warnings, between bars */
} example;

static const example examples[] = {
    {"a name that is used through others is used", "let a = b\nlet b = c\nf = a", "let c=2;", ""},
    {"each key uses names", "f = a\ng = b*x\ndomain = interval(0,c)\ncentre = d\nomega = e",
     "let a=1;let b=1;let c=1;let d=1;let e=1;", ""},
    {"an unused name is reported", "f = x", "let zz=2;", UNUSED("zz")},
    {"a file's unused name is reported with its line", "f = x\nlet h = 2", "", "p.nsd:2: " UNUSED("h")},
    {"a file may keep a spare name under an underscore", "let _spare = h\nlet h = 2", "", ""},
    {"a shape is no use of a name", "domain = box(0,1)", "let box=2;", UNUSED("box")},
    {"an exponent is no use of a name", "f = 1e5*x", "let e5=2;", UNUSED("e5")},
    {"a name that only an unused name mentions is unused", "let w = 2*k", "let k=3;",
     UNUSED("k") "; 'w' mentions it, but is unused too|p.nsd:1: " UNUSED("w") MEANT("omega")},
    {"a flag may leave a file's names unused", "let h = 1\nlet d = h+r\nf = 1/d", "f=1;", ""},
    {"to set such a name is a slip", "let k = 1\nomega = k", "omega=5;let k=1;",
     UNUSED("k") "; the file's line that mentions it is overridden"},

    {"without g, an omega that nothing mentions is unused", "domain = space(1)\nomega = 1", "",
     "p.nsd:2: omega is unused, as there is no g and nothing mentions it; give the phase g, or write the "
     "wave in f"},
    {"the word principal is no use of a name", "poles = principal", "let principal=1;", UNUSED("principal")},

    {"k is taken for omega", "omega = 1", "let k=100;", UNUSED("k") MEANT("omega")},
    {"a misspelt omega is recognised", "omega = 1", "let omgea=100;", UNUSED("omgea") MEANT("omega")},
    {"a w that varies is not taken for omega", "omega = 1", "let w=exp(-x);", UNUSED("w")},
    {"a k that depends on omega is not taken for it", "omega = 1", "let k=omega/3;", UNUSED("k")},
    {"a near name in use is offered", "let width = 1\nf = width", "let widht=2;",
     UNUSED("widht") MEANT("width")},
    {"a near name comes before omega", "let k0 = 1\nf = k0", "let k=2;", UNUSED("k") MEANT("k0")},
    {"an unused name is not offered", "let width = 1\nf = width", "f=1;let widht=2;", UNUSED("widht")},
    {"of two names that are equally near neither is offered", "f = a1*a2", "let a1=1;let a2=1;let a=1;",
     UNUSED("a")},
    {"the next of a family is no misspelling", "f = kx*mode1", "let kx=1;let mode1=1;let ky=1;let mode2=1;",
     UNUSED("ky") "|" UNUSED("mode2")},

    {"two definitions that differ in case are reported", "f = a", "let a=1;let A=5;",
     CASE("a", "A") "the same name"},
    {"so they are if a file has the first, with the same text", "let a = 1\nf = a", "let A=1;",
     CASE("a", "A") "the same name"},
    {"two uses that differ in case are reported", "let a = 1\nlet b = a\nf = A*b", "",
     CASE("A", "a") "the same name"},
    {"a name may be defined in one case and used in another", "LET A = 1\nF = a*SIN(Pi*X)*sin(pi)", "", ""},
    {"Omega beside omega is reported", "f = cos(Omega*x)", "omega=100;let Omega=5;",
     CASE("Omega", "omega") "both the frequency"},
    {"the usual spellings of omega go together", "Omega = 1\nf = OMEGA*ω*omega", "omega=2;", ""},
    {"a file may always write Omega", "Omega = 1\nf = Omega", "", ""},
    {"an undefined R beside r is reported", "f = 1/R\ng = r", "",
     CASE("R", "r") "both the distance from the centre"},
    {"an undefined I beside i is reported", "f = I*exp(i*x)", "", CASE("I", "i") "both the imaginary unit"},

    {"X1 does not hide x1", "f = x1", "let X1=5;",
     "the name 'X1' is set, but 'x1' is still the coordinate; choose another name"},
    {"Theta does not hide theta, even if it is used", "let Theta = 1\nf = Theta\ndomain = star(2+cos(theta))",
     "", "the name 'Theta' is set, but 'theta' is still the angle; choose another name"},
    {"Phi1 does not hide phi1", "domain = star(2+cos(phi1))", "let Phi1=1;",
     "the name 'Phi1' is set, but 'phi1' is still the angle; choose another name"},
    {"theta does not hide its Greek letter", "f = theta\ndomain = star(2+cos(θ))", "let theta=1;",
     "the name 'theta' is set, but 'θ' is still the angle; choose another name"},
    {"R may stand beside r, and x1 beside x", "f = x/r\ndomain = box(0,x1,0,R)", "let R=2;let x1=3;", ""},
    {"an unused R is not r", "f = 1/r", "let R=2;",
     UNUSED("R") "; 'r' is still the distance from the centre"},
};

static nsd_problem *problem_from(const char *file)
{
    nsd_problem *problem = nsd_problem_new();
    if (nsd_problem_parse(problem, file, strlen(file), "p.nsd") != NSD_OK)
        tap_ok(false, "the file is read: %s", nsd_problem_message(problem));
    return problem;
}

static void change(nsd_problem *problem, const char *changes)
{
    for (; *changes != '\0'; changes = strchr(changes, ';') + 1) {
        char name[32] = "", text[32] = "";
        const bool is_let = strncmp(changes, "let ", 4) == 0;
        if (sscanf(changes + (is_let ? 4 : 0), "%31[^=]=%31[^;]", name, text) != 2 ||
            (is_let ? nsd_problem_let : nsd_problem_set)(problem, name, text) != NSD_OK)
            tap_ok(false, "the change is made: %s", changes);
    }
}

static bool warns(const nsd_problem *problem, const char *other_uses, const char *expected)
{
    char found[1024] = "";
    nsd_warnings *warnings = nsd_problem_warnings(problem, other_uses);
    for (size_t k = 0; nsd_warnings_text(warnings, k) != NULL; k++)
        (void)snprintf(found + strlen(found), sizeof found - strlen(found), "%s%s", k > 0 ? "|" : "",
                       nsd_warnings_text(warnings, k));
    const bool matches = warnings != NULL && strcmp(found, expected) == 0;
    if (!matches)
        tap_note("found: %s", found);
    nsd_warnings_free(warnings);
    return matches;
}

static void test_example(const example *item)
{
    nsd_problem *problem = problem_from(item->file);
    change(problem, item->changes);
    nsd_problem *copy = nsd_problem_copy(problem);
    tap_ok(warns(problem, NULL, item->expected) && warns(copy, NULL, item->expected), "%s", item->fact);
    nsd_problem_free(copy);
    nsd_problem_free(problem);
}

static void test_other_uses(void)
{
    nsd_problem *problem = problem_from("let step = 2*h\nlet h = 1\nf = x");
    tap_ok(warns(problem, NULL, "p.nsd:1: " UNUSED("step")) && warns(problem, "1, 3*step", ""),
           "the caller's own expressions use names");
    nsd_warnings *warnings = nsd_problem_warnings(problem, NULL);
    nsd_problem_free(problem);
    tap_ok(strstr(nsd_warnings_text(warnings, 0), "step") != NULL, "warnings outlast their problem");
    nsd_warnings_free(warnings);
}

static void test_many_names(void)
{
    enum { COUNT = 20000 };
    nsd_problem *problem = problem_from("f = a0");
    for (int k = 0; k < COUNT; k++) {
        char name[32], text[32];
        (void)snprintf(name, sizeof name, "a%d", k);
        (void)snprintf(text, sizeof text, "a%d", (k + 1) % COUNT);
        (void)nsd_problem_let(problem, name, text);
    }
    tap_ok(warns(problem, NULL, ""), "a circle of 20,000 names is followed to its end");
    change(problem, "f=1;");
    nsd_warnings *warnings = nsd_problem_warnings(problem, NULL);
    const char *last = nsd_warnings_text(warnings, 20);
    tap_ok(last != NULL && strstr(last, "19980 more") != NULL && nsd_warnings_text(warnings, 21) == NULL,
           "after 20 warnings the rest are counted");
    nsd_warnings_free(warnings);
    nsd_problem_free(problem);
}

int main(void)
{
    for (size_t k = 0; k < sizeof examples / sizeof *examples; k++)
        test_example(&examples[k]);
    test_other_uses();
    test_many_names();
    return tap_done();
}

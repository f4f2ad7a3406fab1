#include "cli/common/arguments.h"

const char *const value_options[] = {
    "mode",    "digits", "abs-tol", "bound",  "explain", "max-evaluations", "timeout", "radial-points",
    "angular", "weight", "part",    "scheme", NULL};

const char problem_help[] =
    "\nThe problem, from a file, from flags, or both (a flag overrides the file):\n"
    "  -f EXPR              amplitude, or the whole integrand with its waves (default 1)\n"
    "  -g EXPR              phase, real or complex (default 0)\n"
    "  --domain DOMAIN      interval(a,b)  box(x0,x1,y0,y1,...)  polygon(x1,y1,...)\n"
    "                       disc(cx,cy,R)  ellipse(cx,cy,a,b)  ball(cx,cy,cz,R)\n"
    "                       simplex(...)  star(R,...)  cone(...)  space(n)  orthant(n)\n"
    "                       contour(z1,z2,...), whose ends may be inf times a direction\n"
    "                       segment(x1,y1,x2,y2)  circle(cx,cy,R)  curve(X,Y[,Z],u0,u1)\n"
    "                       triangle(x1,y1,z1,...)  sphere(cx,cy,cz,R)\n"
    "                       surface(X,Y,Z,u0,u1,v0,v1)  mesh(\"FILE\"[,N]), of Gmsh or STL\n"
    "                       pair(A,B), of two triangles, segments or elements of a mesh\n"
    "  --centre X,Y,...     the special point, from which r is measured (default 0);\n"
    "                       at(u) or at(u,v) is exactly that point of a curve or surface\n"
    "  --omega EXPR         the frequency, real or complex; needed if g or a text uses it\n"
    "  --poles refuse|principal\n"
    "                       principal: Cauchy's value at simple poles on a line or contour\n"
    "  --set NAME=EXPR      define a name, or override a `let` of the file\n"
    "Expressions have + - * / ^, pi, i, x y z or x1 ... x8, r, and these functions:\n"
    "  sqrt exp log log2 log10 sin cos tan cot sec csc sinc asin acos atan atan2(y,x)\n"
    "  sinh cosh tanh coth sech csch asinh acosh atanh abs re im conj sign heaviside\n"
    "  floor min max airyai airybi erf erfc gamma si ci ellipk ellipe; and of (order,z):\n"
    "  besselj bessely besseli besselk hankel1 hankel2 spherical_jn spherical_yn\n"
    "  expint legendre chebyshevt hermite\n"
    "xc yc zc are the centre. A curve or surface has the parameters u v and the unit normal\n"
    "nx ny nz. In a pair those belong to A, and xc yc zc uc vc nxc nyc nzc to B.\n";

const char accuracy_help[] = "\nAccuracy and work:\n"
                             "  --mode MODE          certified (default; a proven radius), mp or double\n"
                             "  --digits N           relative error 10^-N (default 30; 12 in double)\n"
                             "  --abs-tol T          also accept an error of T, as a zero integral needs\n"
                             "  --bound              give an mp or double value a proven radius too\n"
                             "  --jobs N             threads (default: all cores)\n"
                             "  --max-evaluations N, --timeout SECONDS\n"
                             "                       cap the work on one integral\n";

const char rule_help[] = "\nThe paper's fixed rules, in mp or double mode:\n"
                         "  --radial-points M    Gauss points on each descent path\n"
                         "  --angular RULE:N,... per angle: clenshaw-curtis, trapezoid or gauss\n"
                         "  --weight plain|matched\n"
                         "  --part all|central|boundary\n"
                         "  --scheme polar|cartesian|cartesian-polar\n";

static const char switches[] = "help json bound explain resume force suite ";

static bool is_listed(const char *flags, const char *name)
{
    for (; *flags; flags = strchr(flags, ' ') + 1)
        if (strcspn(flags, " ") == strlen(name) && starts_with(flags, name))
            return true;
    return false;
}

static const char *standard_name(const char *name)
{
    static const char *const synonyms[][2] = {
        {"center", "centre"}, {"o", "output"}, {"j", "jobs"}, {"h", "help"}};
    for (size_t k = 0; k < COUNT_OF(synonyms); k++)
        if (strcmp(name, synonyms[k][0]) == 0)
            return synonyms[k][1];
    return name;
}

static int refuse_flag(const command *chosen, const char *word, const char *name)
{
    string_list known = {0};
    list_split(&known, chosen->flags, ' ');
    const char *meant = NULL;
    for (size_t k = 0; k < known.count; k++)
        if (*name && (looks_like(name, known.items[k]) || starts_with(known.items[k], name)))
            meant = known.items[k];
    if (meant)
        report("%s has no option '%s'; did you mean --%s?", chosen->name, word, meant);
    else
        report("%s has no option '%s'; see nsdquad %s --help", chosen->name, word, chosen->name);
    list_free(&known);
    return NSD_INVALID;
}

/* Returns the value that is joined to the flag, as in --digits=5, -f=x and -j2, or NULL. */
static const char *split_flag(text *name, const char *word)
{
    const bool is_long = word[1] == '-';
    const char *const start = word + 1 + is_long;
    const size_t length = strcspn(start, "=");
    text_add_bytes(name, start, length);
    if (is_long || length <= 1 || *start != 'j')
        return start[length] ? start + length + 1 : NULL;
    text_cut(name, 1);
    return start + 1;
}

/* A value may start with one dash, as -x^2 does, but a flag of this command is no value. */
static bool is_value(const command *chosen, const char *word)
{
    if (!word || !starts_with(word, "--"))
        return word != NULL;
    text name = {0};
    split_flag(&name, word);
    const bool flag = is_listed(chosen->flags, standard_name(text_string(&name)));
    text_free(&name);
    return !flag;
}

static int add_flag(arguments *line, bool *used_next, const command *chosen, const char *word,
                    const char *next)
{
    text typed = {0};
    const char *value = split_flag(&typed, word);
    const char *const name = standard_name(text_string(&typed));
    int status = NSD_OK;
    if (strcmp(name, "help") != 0 && !is_listed(chosen->flags, name)) {
        status = refuse_flag(chosen, word, name);
    } else if (is_listed(switches, name)) {
        status = value ? refuse("--%s takes no value", name) : NSD_OK;
        value = "yes";
    } else if (!value) {
        *used_next = is_value(chosen, next);
        status = *used_next ? NSD_OK : refuse("%s needs a value", word);
        value = next;
    }
    if (status == NSD_OK) {
        list_add(&line->flags, name);
        list_add(&line->values, value);
    }
    text_free(&typed);
    return status;
}

int arguments_parse(arguments *line, const command *chosen, int count, char *const *words)
{
    bool only_files = false;
    for (int k = 0; k < count; k++) {
        bool used_next = false;
        if (only_files || words[k][0] != '-' || !words[k][1])
            list_add(&line->files, words[k]);
        else if (strcmp(words[k], "--") == 0)
            only_files = true;
        else if (add_flag(line, &used_next, chosen, words[k], k + 1 < count ? words[k + 1] : NULL))
            return NSD_INVALID;
        k += used_next;
    }
    if (line->files.count > chosen->max_files)
        return refuse("unexpected argument '%s'; put an expression with spaces in quotes",
                      line->files.items[chosen->max_files]);
    return NSD_OK;
}

void arguments_free(arguments *line)
{
    list_free(&line->files);
    list_free(&line->flags);
    list_free(&line->values);
}

const char *arguments_get(const arguments *line, const char *flag)
{
    for (size_t k = line->flags.count; k-- > 0;)
        if (strcmp(line->flags.items[k], flag) == 0)
            return line->values.items[k];
    return NULL;
}

int arguments_split(string_list *pair, const char *flag, const char *assignment)
{
    const char *const equals = strchr(assignment, '=');
    if (!equals || equals == assignment)
        return refuse("--%s takes NAME=VALUE, not '%s'", flag, assignment);
    list_add_trimmed(pair, assignment, (size_t)(equals - assignment));
    list_add_trimmed(pair, equals + 1, strlen(equals + 1));
    return NSD_OK;
}

static int apply_problem_flag(nsd_problem *problem, const char *flag, const char *value)
{
    if (strcmp(flag, "set") != 0)
        return nsd_problem_set(problem, flag, value) ? refuse("%s", nsd_problem_message(problem)) : NSD_OK;
    string_list pair = {0};
    int status = arguments_split(&pair, flag, value);
    if (status == NSD_OK && nsd_problem_let(problem, pair.items[0], pair.items[1]))
        status = refuse("%s", nsd_problem_message(problem));
    list_free(&pair);
    return status;
}

int arguments_fill_problem(nsd_problem *problem, const char *path, const arguments *line)
{
    if (path && nsd_problem_read(problem, strcmp(path, "-") == 0 ? "/dev/stdin" : path))
        return refuse("%s", nsd_problem_message(problem));
    for (size_t k = 0; k < line->flags.count; k++)
        if (is_listed(PROBLEM_FLAGS, line->flags.items[k]) &&
            apply_problem_flag(problem, line->flags.items[k], line->values.items[k]))
            return NSD_INVALID;
    return NSD_OK;
}

int arguments_fill_options(nsd_options *options, const arguments *line)
{
    for (size_t k = 0; k < line->flags.count; k++)
        if (is_listed(ACCURACY_FLAGS RULE_FLAGS "jobs explain ", line->flags.items[k]) &&
            nsd_options_set(options, line->flags.items[k], line->values.items[k]))
            return refuse("%s", nsd_options_message(options));
    return NSD_OK;
}

const char *mode_name(nsd_mode mode)
{
    return mode == NSD_CERTIFIED ? "certified" : mode == NSD_MP ? "mp" : "double";
}

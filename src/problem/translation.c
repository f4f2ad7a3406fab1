/* The parser's grammar, widened. Each step appends what it reads without any outer brackets, and whoever
   uses that as an operand puts them back where they are needed. */
#include "problem/translation.h"

#include "expr/functions.h"
#include "problem/foreign.h"

enum { MAX_DEPTH = 60 };

/* How firmly a text holds together. */
typedef enum { SUM, SIGNED, PRODUCT, POWER, ATOM } binding;

typedef struct {
    const nsd_scope *scope;
    nsd_translation *out;
    size_t length;
    nsd_token token, previous;
    nsd_span variable; /* what an anonymous function calls x */
    unsigned systems;
    int depth;
    bool failed, juxtaposed;
} translator;

static void read_comparison(translator *self);
static bool read_signed(translator *self);

static nsd_token after(nsd_token token)
{
    return nsd_token_at(token.span.end);
}

static void advance(translator *self)
{
    self->previous = self->token;
    self->token = after(self->token);
}

static bool accept(translator *self, int kind)
{
    if (self->failed || self->token.kind != kind)
        return false;
    advance(self);
    return true;
}

/* MATLAB's operators may have a dot in front. */
static bool accept_operator(translator *self, int kind)
{
    if (self->token.kind == '.' && after(self->token).kind == kind)
        advance(self);
    return accept(self, kind);
}

static void require(translator *self, bool condition)
{
    self->failed = self->failed || !condition;
}

static bool is_adjacent(const translator *self)
{
    return self->previous.span.end == self->token.span.start;
}

static bool is_defined(const translator *self, nsd_span name)
{
    return nsd_scope_find(self->scope, name) != NSD_NO_ENTRY;
}

/* ---- Writing ---- */

static void put_span(translator *self, nsd_span span)
{
    const size_t size = nsd_span_length(span);
    require(self, self->length + size < sizeof self->out->text);
    if (self->failed)
        return;
    memcpy(self->out->text + self->length, span.start, size);
    self->length += size;
    self->out->text[self->length] = '\0';
}

static void put(translator *self, const char *text)
{
    put_span(self, nsd_span_of(text));
}

static void cut(translator *self, size_t length)
{
    self->length = length;
    self->out->text[length] = '\0';
}

/* Puts `before` in front of all that was written from `start` on, and `behind` after it. */
static void surround(translator *self, size_t start, const char *before, const char *behind)
{
    char inner[sizeof self->out->text];
    memcpy(inner, self->out->text + start, self->length - start + 1);
    cut(self, start);
    put(self, before);
    put(self, inner);
    put(self, behind);
}

static binding binding_of(const char *text)
{
    binding loosest = ATOM;
    int open = 0;
    for (nsd_token token = nsd_token_at(text); token.kind != NSD_TOKEN_END; token = after(token)) {
        const int kind = token.kind;
        open += (kind == '(') - (kind == ')');
        binding own = ATOM;
        if (kind == '+' || kind == '-')
            own = token.span.start == text ? SIGNED : SUM;
        else if (kind == '*' || kind == '/')
            own = PRODUCT;
        else if (kind == '^' || kind == NSD_TOKEN_SUPERSCRIPT)
            own = POWER;
        loosest = open == 0 && own < loosest ? own : loosest;
    }
    return loosest;
}

static void bind_as(translator *self, size_t start, binding needed)
{
    if (binding_of(self->out->text + start) < needed)
        surround(self, start, "(", ")");
}

static binding needed_between(int before, int behind)
{
    if (before == '^' || behind == '^')
        return ATOM;
    if (before == '/')
        return POWER;
    if (before == '*' || before == '-' || before == '+')
        return PRODUCT;
    return behind == '*' || behind == '/' ? SIGNED : SUM;
}

static void add_note(translator *self, const char *note)
{
    int k = 0;
    while (k < NSD_MAX_NOTES && self->out->notes[k] != NULL && strcmp(self->out->notes[k], note) != 0)
        k++;
    require(self, k < NSD_MAX_NOTES);
    if (!self->failed)
        self->out->notes[k] = note;
}

/* The use's arguments must not lie in the output. A name of the user's may hide a function that is needed. */
static void put_phrase(translator *self, const nsd_phrase *phrase, const nsd_foreign_use *use)
{
    int before = 0;
    for (nsd_token token = nsd_token_at(phrase->here); token.kind != NSD_TOKEN_END; token = after(token)) {
        const char first = *token.span.start;
        const size_t start = self->length;
        if (first >= 'A' && first <= 'Z') {
            put_span(self, nsd_phrase_argument(phrase, use, first));
            bind_as(self, start, needed_between(before, after(token).kind));
        } else {
            require(self, token.kind != NSD_TOKEN_NAME || !is_defined(self, token.span));
            put_span(self, token.span);
        }
        before = token.kind;
    }
    if (phrase->note != NULL)
        add_note(self, phrase->note);
}

/* ---- Calls ---- */

static int closer_of(int opener)
{
    return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : 0;
}

/* Writes the items with commas between them, and returns their number. */
static int read_items(translator *self)
{
    int count = 0;
    do {
        put(self, count++ > 0 ? "," : "");
        read_comparison(self);
    } while (accept(self, ','));
    return count;
}

static int read_list(translator *self)
{
    const int closer = closer_of(self->token.kind);
    require(self, closer != 0);
    advance(self);
    const int count = read_items(self);
    require(self, accept(self, closer));
    return count;
}

static void split_arguments(nsd_foreign_use *use, const char *list)
{
    const char *start = list;
    int open = 0;
    for (int k = 0; k < FLINT_MIN(use->count, NSD_PHRASE_ARGUMENTS); list++) {
        open += (*list == '(') - (*list == ')');
        if (*list == '\0' || (*list == ',' && open == 0)) {
            use->arguments[k++] = (nsd_span){start, list};
            start = list + 1;
        }
    }
}

/* Replaces the arguments, which were written from `start` on, by the call. */
static void put_call(translator *self, nsd_foreign_use *use, size_t start)
{
    char list[sizeof self->out->text];
    memcpy(list, self->out->text + start, self->length - start + 1);
    split_arguments(use, list);
    const nsd_phrase *phrase = nsd_phrase_find(use);
    const nsd_function *function = nsd_function_by_any_name(use->name);
    if (phrase != NULL && phrase->here != NULL) {
        cut(self, start);
        put_phrase(self, phrase, use);
    } else if (phrase == NULL && function != NULL && nsd_function_takes(function, use->count) &&
               use->index < 0) {
        require(self, !is_defined(self, nsd_span_of(function->name)));
        surround(self, start, "(", ")");
        surround(self, start, function->name, "");
    } else {
        self->failed = true;
        self->out->obstacle = use->name;
        self->out->obstacle_count = use->count;
        self->out->obstacle_note = phrase != NULL ? phrase->note : NULL;
    }
}

/* SciPy's polynomials are objects, as in legendre(3)(x). */
static bool makes_polynomial(nsd_span name)
{
    return nsd_span_is(name, "legendre") || nsd_span_is(name, "chebyt") || nsd_span_is(name, "hermite") ||
           nsd_span_is(name, "hermitenorm");
}

static void read_call(translator *self, nsd_foreign_use *use)
{
    const size_t start = self->length;
    use->count = read_list(self);
    if (use->count == 1 && self->token.kind == '(' && makes_polynomial(use->name)) {
        put(self, ",");
        use->count += read_list(self);
    }
    if (accept(self, '[')) {
        require(self, self->token.kind == NSD_TOKEN_NUMBER && nsd_span_length(self->token.span) == 1);
        use->index = *self->token.span.start - '0';
        advance(self);
        require(self, accept(self, ']'));
    }
    if (!self->failed)
        put_call(self, use, start);
}

/* ---- Names and numbers ---- */

static bool is_module(nsd_token token)
{
    return token.kind == NSD_TOKEN_NAME && after(token).kind == '.' &&
           after(after(token)).kind == NSD_TOKEN_NAME && nsd_systems_of_module(token.span) != 0;
}

static bool is_mathematica_call(nsd_token name)
{
    return name.kind == NSD_TOKEN_NAME && *name.span.start >= 'A' && *name.span.start <= 'Z' &&
           after(name).kind == '[';
}

static bool is_function(nsd_span name)
{
    return nsd_function_by_any_name(name) != NULL || nsd_is_function_elsewhere(name);
}

/* h(x) is no product if h is a formula in x, or the name of a function. */
static void put_defined(translator *self, nsd_span name)
{
    const unsigned uses = self->scope->bindings[nsd_scope_find(self->scope, name)].uses;
    require(self, self->token.kind != '(' || (uses == 0 && !is_function(name)));
    put_span(self, name);
}

static void put_constant(translator *self, const nsd_foreign_use *use, bool in_module)
{
    static const char *const usual[] = {
        [NSD_WORD_PI] = "pi", [NSD_WORD_I] = "i", [NSD_WORD_INFINITY] = "inf"};
    const nsd_word *word = nsd_word_find(use->name);
    const nsd_phrase *phrase = nsd_phrase_find(use);
    if (word != NULL && word->role <= NSD_WORD_INFINITY) {
        put(self, usual[word->role]);
    } else if (phrase != NULL && (in_module || phrase->systems == 0 || use->systems == NSD_MATHEMATICA)) {
        put_phrase(self, phrase, use);
    } else {
        require(self, !in_module && nsd_function_find(use->name) == NULL);
        if (word == NULL && self->out->undefined.start == NULL)
            self->out->undefined = use->name;
        put_span(self, use->name);
    }
}

static bool is_called(const translator *self, nsd_span name)
{
    if (nsd_word_find(name) != NULL)
        return false;
    return self->token.kind == '[' ||
           (self->token.kind == '(' && (self->systems != NSD_MATHEMATICA || nsd_function_find(name) != NULL));
}

static void read_name(translator *self)
{
    unsigned own = 0;
    for (; is_module(self->token); advance(self), advance(self))
        own = nsd_systems_of_module(self->token.span);
    if (is_mathematica_call(self->token))
        own = NSD_MATHEMATICA;
    nsd_foreign_use use = {.name = self->token.span, .index = -1, .systems = own != 0 ? own : self->systems};
    const size_t size = nsd_span_length(use.name);
    advance(self);
    if (own == 0 && self->variable.start != NULL && size == nsd_span_length(self->variable) &&
        memcmp(use.name.start, self->variable.start, size) == 0)
        put(self, "x");
    else if (own == 0 && is_defined(self, use.name))
        put_defined(self, use.name);
    else if (is_called(self, use.name))
        read_call(self, &use);
    else
        put_constant(self, &use, own != 0);
}

/* A capital I is Mathematica's, and a factor like any other: there 1/2I is I/2. */
static bool at_imaginary_suffix(const translator *self)
{
    const nsd_span name = self->token.span;
    return is_adjacent(self) && !is_defined(self, name) &&
           (nsd_span_is(name, "i") || nsd_span_is_any_case(name, "j") || nsd_span_is(name, "im"));
}

/* That of Mathematica's 1.5*^-3. */
static void read_decimal_exponent(translator *self, const char *start)
{
    const char *digits = start + (*start == '-');
    const nsd_span exponent = {start, digits + strspn(digits, "0123456789")};
    require(self, exponent.end > digits && *exponent.end != '.');
    put(self, "e");
    put_span(self, exponent);
    self->token = (nsd_token){NSD_TOKEN_NUMBER, exponent};
    advance(self);
}

static void read_number(translator *self)
{
    const nsd_span typed = self->token.span;
    /* The dot of 2.*x is read with the number. */
    const nsd_span number = {typed.start, typed.end - (typed.end[-1] == '.')};
    advance(self);
    if (at_imaginary_suffix(self)) {
        advance(self);
        if (!nsd_span_is(number, "1")) {
            put_span(self, number);
            put(self, "*");
        }
        put(self, "i");
        return;
    }
    put_span(self, number);
    /* 1e is an unfinished number, but 2e^x is a product. */
    require(self, !is_adjacent(self) || !nsd_span_is_any_case(self->token.span, "e") ||
                      after(self->token).kind == '^');
    if (strncmp(typed.end, "*^", 2) == 0 && strcspn(typed.start, "eEdD") >= nsd_span_length(typed))
        read_decimal_exponent(self, typed.end + 2);
}

/* ---- Operators ---- */

static void split_off_quote(translator *self)
{
    const char *start = self->token.span.start;
    if (self->token.kind == NSD_TOKEN_STRING)
        self->token = (nsd_token){'"', {start, start + 1}};
}

static void read_atom(translator *self)
{
    if (self->token.kind == NSD_TOKEN_NUMBER) {
        read_number(self);
    } else if (self->token.kind == NSD_TOKEN_NAME) {
        read_name(self);
    } else if (self->previous.kind == '(' &&
               (self->token.kind == '\'' || self->token.kind == NSD_TOKEN_STRING)) {
        /* As in mpf('0.1') and float("inf"). */
        const char quote = *self->token.span.start;
        split_off_quote(self);
        advance(self);
        read_comparison(self);
        split_off_quote(self);
        require(self, accept(self, quote));
    } else {
        require(self, closer_of(self->token.kind) != 0 && read_list(self) == 1);
    }
}

static void read_suffixes(translator *self, size_t start)
{
    if (accept(self, '!')) {
        require(self, !is_defined(self, nsd_span_of("gamma")));
        surround(self, start, "gamma(", "+1)");
    }
    const nsd_span name = after(self->token).span;
    if (self->token.kind == '.' && (nsd_span_is(name, "real") || nsd_span_is(name, "imag"))) {
        require(self, !is_defined(self, nsd_span_of(*name.start == 'r' ? "re" : "im")));
        surround(self, start, *name.start == 'r' ? "re(" : "im(", ")");
        advance(self);
        advance(self);
    }
}

/* True if it ends in an exponent. */
static bool read_power(translator *self)
{
    const size_t start = self->length;
    read_atom(self);
    read_suffixes(self, start);
    if (accept(self, NSD_TOKEN_SUPERSCRIPT)) {
        bind_as(self, start, ATOM);
        put_span(self, self->previous.span);
        return false;
    }
    if (!accept_operator(self, '^'))
        return false;
    const bool of_e = strcmp(self->out->text + start, "exp(1)") == 0;
    bind_as(self, start, ATOM);
    put(self, "^");
    if (of_e)
        cut(self, start);
    const size_t exponent = self->length;
    /* MATLAB groups a tower to the left. */
    require(self, !read_signed(self) || (self->systems & NSD_MATLAB) == 0 || self->systems == NSD_ANY_SYSTEM);
    if (of_e)
        surround(self, start, "exp(", ")");
    else
        bind_as(self, exponent, ATOM);
    return true;
}

static bool read_signed(translator *self)
{
    require(self, self->depth < MAX_DEPTH);
    if (self->failed)
        return false;
    bool negative = false;
    while (accept(self, '+') || accept(self, '-'))
        negative ^= self->previous.kind == '-';
    put(self, negative ? "-" : "");
    const size_t start = self->length;
    self->depth++;
    const bool has_exponent = read_power(self);
    self->depth--;
    bind_as(self, start, negative ? PRODUCT : SUM);
    return has_exponent;
}

/* Outside Mathematica, 1/2x and e^2x may mean two things. */
static bool accept_juxtaposition(translator *self, bool after_division, bool after_exponent)
{
    const int kind = self->token.kind;
    const int last = self->previous.kind;
    if (self->failed || (kind != NSD_TOKEN_NAME && kind != NSD_TOKEN_NUMBER && kind != '('))
        return false;
    const bool exponent_is_over =
        last == ')' || last == '}' || (last == NSD_TOKEN_NUMBER && !is_adjacent(self));
    require(self, kind != NSD_TOKEN_NUMBER || last != NSD_TOKEN_NUMBER);
    require(self, !is_adjacent(self) || last != NSD_TOKEN_NUMBER || !nsd_span_is(self->token.span, "j"));
    if (self->systems != NSD_MATHEMATICA) {
        require(self, kind != NSD_TOKEN_NUMBER && !after_division && (!after_exponent || exponent_is_over));
        self->juxtaposed = true;
    }
    return !self->failed;
}

static void read_product(translator *self)
{
    const size_t start = self->length;
    bool after_division = false;
    bool after_exponent = read_signed(self);
    for (;;) {
        const bool divides = accept_operator(self, '/');
        if (!divides && !accept_operator(self, '*') &&
            !accept_juxtaposition(self, after_division, after_exponent))
            return;
        after_division = divides;
        bind_as(self, start, SIGNED);
        put(self, divides ? "/" : "*");
        const size_t factor = self->length;
        after_exponent = read_signed(self);
        bind_as(self, factor, divides ? POWER : PRODUCT);
    }
}

static void read_sum(translator *self)
{
    read_product(self);
    while (accept(self, '+') || accept(self, '-')) {
        put(self, self->previous.kind == '+' ? "+" : "-");
        const size_t term = self->length;
        read_product(self);
        bind_as(self, term, PRODUCT);
    }
}

/* A comparison is 1 where it holds, and 0 elsewhere. */
static void read_comparison(translator *self)
{
    const size_t start = self->length;
    read_sum(self);
    if (!accept(self, '>') && !accept(self, '<'))
        return;
    const bool is_less = self->previous.kind == '<';
    (void)accept(self, '=');
    put(self, "-");
    const size_t right = self->length;
    read_sum(self);
    bind_as(self, right, PRODUCT);
    if (!self->failed && strcmp(self->out->text + right, "0") == 0)
        cut(self, right - 1);
    if (is_less)
        bind_as(self, start, PRODUCT);
    surround(self, start, is_less ? "heaviside(-" : "heaviside(", ")");
    require(self, !is_defined(self, nsd_span_of("heaviside")));
    add_note(self, "the two differ only at the jump");
}

/* ---- Whole texts ---- */

/* The systems of which the text shows some sign; all, if it shows none. */
static unsigned find_systems(const char *text)
{
    unsigned systems = 0;
    for (nsd_token token = nsd_token_at(text); token.kind != NSD_TOKEN_END; token = after(token)) {
        const int next = after(token).kind;
        if (is_module(token) && !is_module(after(after(token))))
            systems |= nsd_systems_of_module(token.span) & ~(unsigned)NSD_PYTHON;
        else if (is_mathematica_call(token))
            systems |= NSD_MATHEMATICA;
        else if (token.kind == '@' || (token.kind == '.' && (next == '*' || next == '/' || next == '^')))
            systems |= NSD_MATLAB;
    }
    return systems != 0 ? systems : NSD_ANY_SYSTEM;
}

static translator start_at(nsd_translation *out, const nsd_scope *scope, const char *text, const char *start)
{
    *out = (nsd_translation){0};
    return (translator){
        .scope = scope, .out = out, .token = nsd_token_at(start), .systems = find_systems(text)};
}

/* Steps past "lambda x:" or "@(x)". A lone variable that has no meaning here becomes x. */
static void skip_function_head(translator *self)
{
    const bool is_lambda =
        nsd_span_is(self->token.span, "lambda") && strchr(self->token.span.end, ':') != NULL;
    if (!is_lambda && self->token.kind != '@')
        return;
    advance(self);
    require(self, is_lambda || accept(self, '('));
    const nsd_span first = self->token.span;
    int count = 0;
    do {
        require(self, accept(self, NSD_TOKEN_NAME));
        count++;
    } while (accept(self, ','));
    require(self, accept(self, is_lambda ? ':' : ')'));
    if (count == 1 && nsd_word_find(first) == NULL && !is_defined(self, first))
        self->variable = first;
}

static bool finish(translator *self)
{
    self->out->end = self->previous.span.end;
    /* With a name that has no value, a product without '*' may be anything: "ln x", or "5 cm". */
    return !self->failed && !(self->juxtaposed && self->out->undefined.start != NULL);
}

bool nsd_translate(nsd_translation *out, const nsd_scope *scope, const nsd_place *place)
{
    translator self = start_at(out, scope, place->text, place->text);
    const bool is_point = strcmp(place->label, "centre") == 0 || strcmp(place->label, "angles") == 0;
    if (strcmp(place->label, "domain") == 0) {
        put_span(&self, self.token.span);
        advance(&self);
        put(&self, "(");
        (void)read_list(&self);
        put(&self, ")");
    } else if (is_point && self.token.kind != NSD_TOKEN_NAME && closer_of(self.token.kind) != 0) {
        (void)read_list(&self);
    } else {
        skip_function_head(&self);
        require(&self, read_items(&self) == 1 || is_point);
    }
    require(&self, self.token.kind == NSD_TOKEN_END);
    return finish(&self);
}

bool nsd_translate_item(nsd_translation *out, const nsd_scope *scope, const nsd_place *place,
                        const char *start)
{
    translator self = start_at(out, scope, place->text, start);
    read_atom(&self);
    bind_as(&self, 0, ATOM);
    return finish(&self);
}

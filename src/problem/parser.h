/* From text to exact expressions. A function that fails leaves the cause in the scope's message,
   and returns NULL or false. */
#ifndef NSD_PROBLEM_PARSER_H
#define NSD_PROBLEM_PARSER_H

#include "domain/domain.h"
#include "problem/source.h"
#include "problem/token.h"
#include "problem/typed.h"
#include "problem/words.h"
#include "surface/element.h"

#define NSD_MAX_NESTING 200

/* What omega or a defined name stands for. */
typedef struct {
    enum { NSD_UNREAD, NSD_WAITING, NSD_READ } state;
    nsd_expr value;
    int typed;    /* its step in the scope */
    int infinity; /* the sign of an infinite value, else 0 */
    unsigned uses;
    int needed_by;       /* while waiting: the entry to go back to */
    const char *scanned; /* while waiting: the names before this point are read */
} nsd_binding;

typedef struct {
    nsd_graph *graph;
    const nsd_source *source; /* may be NULL */
    nsd_binding *bindings;    /* one per entry of the source */
    nsd_input_set inputs;     /* the names that stay names */
    bool on_contour;          /* x is complex */
    bool on_surface;          /* the domain is a curve, a surface or a pair */
    const nsd_expr *centre;   /* NULL until it is read, and for a pair */
    bool checks_only;         /* finds faults of spelling, but builds nothing */
    slong work_left;          /* so that a short text cannot take long or fill the memory */
    nsd_expr *stack;          /* the operands of unfinished sums and products */
    int stack_size, stack_capacity;
    nsd_typed typed;  /* all that was read, as it was typed */
    int typed_radius; /* the step of a star's radius */
    nsd_message *message;
} nsd_scope;

bool nsd_scope_init(nsd_scope *scope, nsd_graph *graph, const nsd_source *source, nsd_message *message);
void nsd_scope_clear(nsd_scope *scope);

/* The entry that a name in an expression refers to, or NSD_NO_ENTRY. */
int nsd_scope_find(const nsd_scope *scope, nsd_span name);

/* Reads omega or a defined name, after the names that it needs. */
bool nsd_scope_bind(nsd_scope *scope, int entry);

/* Reads the names that a text needs. */
bool nsd_scope_prepare(nsd_scope *scope, const char *text);

typedef struct {
    nsd_scope *scope;
    nsd_place place;
    nsd_token token; /* the next one to be read */
    unsigned allowed, uses;
    int depth;
    int typed;           /* the scope's step for the value that was read last */
    nsd_expr infinity;   /* what inf stands for, or NULL where it may not be part of an expression */
    bool hides_function; /* the last name was the user's own, and looked like a call */
} nsd_parser;

/* The scope must be prepared for the text. No variable is allowed until the caller says so. */
nsd_parser nsd_parser_start(nsd_scope *scope, nsd_place place);
void nsd_parser_advance(nsd_parser *parser);
bool nsd_parser_accept(nsd_parser *parser, int kind);

/* Steps past a token of this kind, which may be NSD_TOKEN_END. */
bool nsd_parser_expect(nsd_parser *parser, int kind);

/* The number of items between commas, from the next token to the end of its list. */
int nsd_parser_count_items(const nsd_parser *parser);

nsd_expr nsd_parse_expression(nsd_parser *parser);

/* A constant that is proved real and finite. `role` names it in messages. */
nsd_expr nsd_parse_real(nsd_parser *parser, const char *role);

/* The same for one that need not be real, and the test that it then lacks. */
nsd_expr nsd_parse_complex(nsd_parser *parser, const char *role);
bool nsd_is_proved_real(nsd_expr constant);

/* If the next item is infinite, steps past it and returns its sign; otherwise 0. */
int nsd_parse_infinity(nsd_parser *parser);

/* Reads and validates all of a domain but its centre. The caller frees `domain->numbers`, even
   on failure. */
bool nsd_parse_domain(nsd_domain *domain, nsd_parser *parser);

/* The same for the text of a domain that names a curve, a surface or a pair. */
bool nsd_names_surface(const char *text);
bool nsd_parse_surface(nsd_surface *surface, nsd_parser *parser);
void nsd_surfaces_offer(nsd_guess *guess);

/* The same for a centre that is at(...). */
bool nsd_names_parameters(const nsd_parser *parser);
bool nsd_parse_parameters(nsd_expr *centre, nsd_surface *surface, nsd_parser *parser);

#endif

/* What to type instead, for a text that the parser cannot read. Each function leaves its message in the
   scope, and points at the parser's next token unless the cause lies elsewhere. */
#ifndef NSD_PROBLEM_ADVICE_H
#define NSD_PROBLEM_ADVICE_H

#include "problem/parser.h"

/* Gives the fault, and then the corrected text, or `otherwise` if none is sure. */
void nsd_refuse_spelling(const nsd_parser *parser, const char *fault, const char *otherwise);

void nsd_refuse_unknown_name(const nsd_parser *parser);
void nsd_refuse_argument_count(const nsd_parser *parser, const nsd_function *function, int count);

/* "; write 'contour(...)'", if the text is an interval or a contour that this would mend; else nothing. */
nsd_message nsd_contour_advice(const nsd_parser *parser);

#endif

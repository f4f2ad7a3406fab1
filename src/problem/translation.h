/* A text as another system spells it, rewritten for a message. It is never integrated. */
#ifndef NSD_PROBLEM_TRANSLATION_H
#define NSD_PROBLEM_TRANSLATION_H

#include "problem/parser.h"

enum { NSD_MAX_NOTES = 2 };

typedef struct {
    char text[400];
    const char *end;                  /* of what was read */
    const char *notes[NSD_MAX_NOTES]; /* where the meaning needs care; NULL past the last */
    nsd_span undefined;               /* the first name that has no value; `start` is NULL for none */

    /* If a call stood in the way: its name, the number of its arguments, and any advice. */
    nsd_span obstacle;
    int obstacle_count;
    const char *obstacle_note;
} nsd_translation;

/* These are false if the text has no sure meaning, or is too long. The second takes only the number, name
   or call at `start`. */
bool nsd_translate(nsd_translation *out, const nsd_scope *scope, const nsd_place *place);
bool nsd_translate_item(nsd_translation *out, const nsd_scope *scope, const nsd_place *place,
                        const char *start);

#endif

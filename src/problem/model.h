/* A problem, as its text and as exact expressions. */
#ifndef NSD_PROBLEM_MODEL_H
#define NSD_PROBLEM_MODEL_H

#include "domain/domain.h"
#include "problem/choice.h"
#include "problem/typed.h"
#include "surface/element.h"

typedef struct {
    nsd_graph *graph;
    nsd_expr amplitude, phase; /* in the coordinates, NSD_DISTANCE and the variables of surface/symbols.h */
    nsd_expr omega;            /* a real constant, which is zero only by its form */
    nsd_expr
        complex_omega; /* NULL, or the one that was typed. The amplitude then holds g, and `omega` is 1 */
    bool principal;    /* simple poles on a line have their principal values */
    nsd_domain domain;
    nsd_surface surface;                                  /* where that is of the shape NSD_SURFACE */
    nsd_choice_form choice;                               /* of the elements of meshes */
    nsd_typed typed_amplitude, typed_phase, typed_radius; /* with no steps where there is none */
    nsd_input_set inputs;      /* the others that the source has are compiled in, as rationals */
    nsd_conditions conditions; /* if they name unsuited inputs, there is nothing else */
} nsd_model;

/* An omega of 0 must not be among the inputs. Binds the source's values too. On failure there is nothing to
   clear. Only a model without inputs can fail: with them, a fault makes all of them unsuited. */
nsd_status nsd_model_build(nsd_model *model, const nsd_source *source, nsd_input_set inputs,
                           nsd_message *message);
void nsd_model_clear(nsd_model *model);

/* Binds the values of a source that has the model's revision. False if they need another model. `hasty` is
 * the stance of that name. */
bool nsd_model_bind(nsd_model *model, const nsd_source *source, bool hasty);

/* Reads at most `capacity` constant expressions between commas. They may use the names of
   `source`, which may be NULL. `label` names the text in messages. */
nsd_status nsd_constants_parse(nsd_expr *values, int *count, int capacity, nsd_graph *graph,
                               const nsd_source *source, const char *text, const char *label,
                               nsd_message *message);

#endif

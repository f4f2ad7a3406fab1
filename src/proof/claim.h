/* The claims that a plan makes, and the bounds that they give. Any parameter and any cover give a true
   bound or an infinite one. */
#ifndef NSD_PROOF_CLAIM_H
#define NSD_PROOF_CLAIM_H

#include "proof/frame.h"

typedef enum {
    NSD_CLAIM_SIZE,      /* the amplitude on the region itself */
    NSD_CLAIM_LEG_DISC,  /* the same, with q^order on one leg `parameter` times as far as its end */
    NSD_CLAIM_ELLIPSE,   /* the integrand, with one span widened to the ellipse of half-height `parameter` */
    NSD_CLAIM_CONNECTOR, /* what a span adds to its legs, which are `parameter` folds long */
    NSD_CLAIM_ESCAPE,    /* the connector's part beyond 2^start, on an open span */
    NSD_CLAIM_DECAY      /* the integral of |amplitude| beyond 2^start */
} nsd_claim_kind;

/* A piece is a leaf if `variable` is negative, or else is halved into the pieces `first` and the next. */
typedef struct {
    int variable, first;
} nsd_halving;

/* A tree of halvings, from the whole region at 0. An empty one has the whole as its leaf. */
typedef struct {
    nsd_halving *halvings;
    int count;
    bool sloped; /* its discs use slopes */
} nsd_cover;

void nsd_cover_clear(nsd_cover *cover);

/* Replaces `to`, and leaves `from` empty. */
void nsd_cover_move(nsd_cover *to, nsd_cover *from);

typedef struct {
    nsd_claim_kind kind;
    const nsd_frame *frame;
    int variable;
    double parameter;
    const nsd_frame *ends[2];  /* a connector's legs; the upper one is NULL on an open span */
    slong start;               /* at least 2 */
    bool stub;                 /* a decay claim is about the span's part below 2^-start */
    nsd_expr amplitude, phase; /* of a tail; the phase is NULL if it is real on any account */
    nsd_expr slope;            /* of an escape's phase */
    nsd_cover cover;
} nsd_claim;

/* Both are infinite where the claim is not proved. */
typedef struct {
    nsd_bound height; /* of the function that the claim is about */
    nsd_bound mass;   /* of its integral */
} nsd_finding;

/* The variables that a claim's cover divides. */
unsigned nsd_claim_variables(const nsd_claim *claim);

static inline bool nsd_claim_is_tail(const nsd_claim *claim)
{
    return claim->kind == NSD_CLAIM_ESCAPE || claim->kind == NSD_CLAIM_DECAY;
}

/* Tests one claim on many pieces. Tails are always proven, and use the graph. */
typedef struct {
    const nsd_claim *claim;
    const nsd_setting *setting;
    nsd_discs discs[3];                    /* for the frame and the ends */
    nsd_bound reach[3][NSD_MAX_DIMENSION]; /* of q, on each of their legs */
    nsd_bound leg_measure;                 /* of the frame's legs */
} nsd_inquiry;

void nsd_inquiry_open(nsd_inquiry *inquiry, const nsd_claim *claim, const nsd_setting *setting, bool proven);
void nsd_inquiry_close(nsd_inquiry *inquiry);
nsd_finding nsd_inquire(nsd_inquiry *inquiry, const nsd_piece *piece);

/* No piece is halved more often than this along one variable. */
enum { NSD_MAX_HALVINGS = 50 };

/* Proves the claim on the whole of its cover, in Arb. The frames must have been refined. */
nsd_finding nsd_claim_prove(const nsd_claim *claim, const nsd_setting *setting);

#endif

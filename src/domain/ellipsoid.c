/* Discs, ellipses and balls, as images of the unit ball: lemma "ball" in docs/proofs-charts.md.
   There the centre is rho * axis, and the boundary is cos(t) * axis + sin(t) * side. */
#include "domain/mapping.h"

typedef struct {
    const nsd_mapping *mapping;
    const nsd_expr *semi_axes;

    nsd_expr along_wave;    /* not NULL if the axis follows a plane wave */
    nsd_expr volume_factor; /* the product of the semi-axes, and in space sin(t) */
    nsd_vector centre, axis, side;
    nsd_expr rho; /* NULL if the centre can be neither told from the middle nor proved to be it */
    int rim_sign; /* of 1 - rho */
    nsd_expr s, t, haversine;
} unit_ball;

static void locate_centre(unit_ball *ball)
{
    const nsd_mapping *mapping = ball->mapping;
    const int n = mapping->dimension;
    nsd_expr square = nsd_dot(&ball->centre, &ball->centre, n);
    const int sign = nsd_constant_sign(square);
    ball->rim_sign = nsd_constant_sign(nsd_sub(mapping->one, square));
    if (sign == 1) {
        ball->rho = ball->rim_sign == 0 ? mapping->one : nsd_sqrt(square);
        for (int k = 0; k < n; k++)
            ball->axis.at[k] = nsd_div(ball->centre.at[k], ball->rho);
        return;
    }
    /* Along the only coordinate in use, the integrand is free of the side. */
    const unsigned used = mapping->request->coordinates_used & ((1U << (unsigned)n) - 1);
    ball->rho = sign == 0 ? mapping->zero : NULL;
    for (int k = 0; k < n; k++)
        ball->axis.at[k] = k == (used != 0 ? __builtin_ctz(used) : 0) ? mapping->one : mapping->zero;
}

/* In space the side turns with variable 2, from the coordinate axis that is nearest to normal. */
static bool set_side(unit_ball *ball, int mirror)
{
    const nsd_mapping *mapping = ball->mapping;
    const nsd_expr *axis = ball->axis.at;
    if (mapping->dimension == 2) {
        ball->side =
            (nsd_vector){{nsd_scale(axis[1], nsd_whole(-mirror)), nsd_scale(axis[0], nsd_whole(mirror))}};
        return true;
    }
    int least = 0;
    for (int k = 1; k < 3; k++)
        if (nsd_looks_less(nsd_square(axis[k]), nsd_square(axis[least])))
            least = k;
    nsd_expr rest = nsd_sub(mapping->one, nsd_square(axis[least]));
    nsd_expr angle = nsd_variable(mapping->graph, 2);
    nsd_expr cosine = nsd_div(nsd_cos(angle), nsd_sqrt(rest));
    nsd_expr sine = nsd_div(nsd_scale(nsd_sin(angle), nsd_whole(mirror)), nsd_sqrt(rest));
    nsd_expr a = axis[(least + 1) % 3];
    nsd_expr b = axis[(least + 2) % 3];
    nsd_expr tilt = nsd_neg(nsd_mul(axis[least], cosine));
    ball->side.at[least] = nsd_mul(rest, cosine);
    ball->side.at[(least + 1) % 3] = nsd_add(nsd_mul(tilt, a), nsd_mul(sine, b));
    ball->side.at[(least + 2) % 3] = nsd_sub(nsd_mul(tilt, b), nsd_mul(sine, a));
    return nsd_is_positive(rest);
}

/* The image of along * axis + across * side. */
static nsd_vector stretch(const unit_ball *ball, nsd_expr along, nsd_expr across)
{
    nsd_vector image = {{NULL}};
    for (int k = 0; k < ball->mapping->dimension; k++)
        image.at[k] = nsd_mul(ball->semi_axes[k],
                              nsd_add(nsd_mul(along, ball->axis.at[k]), nsd_mul(across, ball->side.at[k])));
    return image;
}

/* The length of `image`, whose original has the squared length `square`. */
static nsd_expr image_length(const unit_ball *ball, const nsd_vector *image, nsd_expr square)
{
    const int n = ball->mapping->dimension;
    if (square == NULL)
        return nsd_sqrt(nsd_dot(image, image, n));
    /* As a sphere's plus what the longer axes add, so that a nearly round shape does not cancel. */
    nsd_expr shortest = ball->semi_axes[0];
    for (int k = 1; k < n; k++)
        if (ball->semi_axes[k] != shortest && nsd_looks_less(ball->semi_axes[k], shortest))
            shortest = ball->semi_axes[k];
    for (int k = 0; k < n; k++) {
        nsd_expr excess =
            nsd_sub(nsd_power(shortest, nsd_whole(-2)), nsd_power(ball->semi_axes[k], nsd_whole(-2)));
        square = nsd_add(square, nsd_mul(excess, nsd_square(image->at[k])));
    }
    return nsd_mul(shortest, nsd_sqrt(square));
}

/* a + factor * b * sin(t/2)^2. */
static nsd_expr plus_haversine(const unit_ball *ball, nsd_expr a, int factor, nsd_expr b)
{
    return nsd_add(a, nsd_scale(nsd_mul(b, ball->haversine), nsd_whole(factor)));
}

static void set_offsets(nsd_patch *patch, const unit_ball *ball, const nsd_vector *image, nsd_expr factor)
{
    for (int k = 0; k < ball->mapping->dimension; k++)
        patch->offset[k] = nsd_mul(factor, image->at[k]);
}

/* From the rim, the chord's length has the factor 2 sin(t/2), which is kept out of the root. */
static nsd_expr rim_chord_length(const unit_ball *ball)
{
    nsd_expr half = nsd_scale(ball->t, nsd_ratio_of(1, 2));
    const nsd_vector direction = stretch(ball, nsd_neg(nsd_sin(half)), nsd_cos(half));
    return nsd_mul(nsd_scale(nsd_sin(half), nsd_whole(2)),
                   image_length(ball, &direction, ball->mapping->one));
}

static void map_about_centre(nsd_patch *patch, const unit_ball *ball)
{
    nsd_expr one = ball->mapping->one;
    nsd_expr gap = nsd_sub(one, ball->rho);
    nsd_expr along = nsd_is_zero(ball->rho) ? nsd_cos(ball->t) : plus_haversine(ball, gap, -2, one);
    const nsd_vector chord = stretch(ball, along, nsd_sin(ball->t));
    nsd_expr length = ball->rim_sign == 0
                          ? rim_chord_length(ball)
                          : image_length(ball, &chord, plus_haversine(ball, nsd_square(gap), 4, ball->rho));
    set_offsets(patch, ball, &chord, ball->s);
    patch->distance = nsd_mul(ball->s, length);
    patch->jacobian = plus_haversine(ball, gap, 2, ball->rho);
    patch->is_fan = true;
}

static void map_about_rim(nsd_patch *patch, const unit_ball *ball)
{
    nsd_expr gap = nsd_sub(ball->rho, ball->mapping->one);
    const nsd_vector offset =
        stretch(ball, nsd_neg(plus_haversine(ball, gap, 2, ball->s)), nsd_mul(ball->s, nsd_sin(ball->t)));
    set_offsets(patch, ball, &offset, ball->mapping->one);
    patch->distance = image_length(
        ball, &offset, plus_haversine(ball, nsd_square(gap), 4, nsd_mul(ball->s, nsd_add(gap, ball->s))));
    patch->jacobian = nsd_scale(ball->haversine, nsd_whole(2));
}

static void map_about_middle(nsd_patch *patch, const unit_ball *ball)
{
    nsd_vector offset = stretch(ball, nsd_cos(ball->t), nsd_sin(ball->t));
    for (int k = 0; k < ball->mapping->dimension; k++)
        offset.at[k] =
            nsd_sub(nsd_mul(ball->s, offset.at[k]), nsd_mul(ball->semi_axes[k], ball->centre.at[k]));
    nsd_expr square = NULL;
    if (ball->rho != NULL)
        square =
            plus_haversine(ball, nsd_square(nsd_sub(ball->s, ball->rho)), 4, nsd_mul(ball->s, ball->rho));
    set_offsets(patch, ball, &offset, ball->mapping->one);
    patch->distance = image_length(ball, &offset, square);
    patch->jacobian = ball->mapping->one;
}

/* Lemma "slices". A plane wave along the axis is constant on each. */
static void map_by_slices(nsd_patch *patch, const unit_ball *ball)
{
    const int n = ball->mapping->dimension;
    nsd_vector offset = stretch(ball, nsd_cos(ball->t), nsd_mul(ball->s, nsd_sin(ball->t)));
    for (int k = 0; k < n; k++)
        offset.at[k] = nsd_sub(offset.at[k], nsd_mul(ball->semi_axes[k], ball->centre.at[k]));
    set_offsets(patch, ball, &offset, ball->mapping->one);
    patch->distance = image_length(ball, &offset, NULL);
    patch->jacobian = nsd_div(nsd_square(nsd_sin(ball->t)), ball->s);
    *(ball->mapping->request->style == NSD_SLICES ? &patch->level : &patch->along_wave) = ball->along_wave;
}

/* Turns the axis along a plane wave, if there is one and the centre is of no concern. */
static void follow_wave(unit_ball *ball)
{
    const nsd_atlas_request *request = ball->mapping->request;
    const int n = ball->mapping->dimension;
    if ((request->style != NSD_OWN_AXES && request->style != NSD_SLICES) || request->wave_vector == NULL)
        return;
    nsd_vector wave = {{NULL}};
    for (int k = 0; k < n; k++)
        wave.at[k] = nsd_mul(request->wave_vector[k], ball->semi_axes[k]);
    nsd_expr square = nsd_dot(&wave, &wave, n);
    if (!nsd_is_positive(square))
        return;
    for (int k = 0; k < n; k++)
        ball->axis.at[k] = nsd_div(wave.at[k], nsd_sqrt(square));
    ball->along_wave = nsd_sub(nsd_mul(nsd_sqrt(square), nsd_cos(ball->t)), nsd_dot(&wave, &ball->centre, n));
}

static void map_half(nsd_mapping *mapping, const unit_ball *ball)
{
    const nsd_atlas_style style = mapping->request->style;
    const bool holds_centre = nsd_sign_is_not_negative(ball->rim_sign);
    nsd_patch patch = nsd_unit_patch(mapping);
    for (int k = 1; k < mapping->dimension; k++)
        patch.upper[k] = nsd_pi(mapping->graph);
    if (ball->along_wave != NULL) {
        map_by_slices(&patch, ball);
    } else if (ball->rho == NULL || (style == NSD_OWN_AXES && !nsd_is_zero(ball->rho))) {
        map_about_middle(&patch, ball);
    } else if (holds_centre) {
        map_about_centre(&patch, ball);
    } else if (style == NSD_INNER_FANS) {
        map_about_rim(&patch, ball);
    } else {
        /* The near side's fans take away what the far side's add, about rho / 3 times the ball. */
        nsd_expr excess = nsd_scale(nsd_sub(ball->rho, mapping->one), nsd_ratio_of(1, 3));
        map_about_centre(&patch, ball);
        nsd_mapping_weigh(mapping, nsd_add(mapping->one, excess), 1);
        nsd_mapping_weigh(mapping, nsd_neg(excess), -1);
    }
    const nsd_expr factors[] = {patch.jacobian, ball->volume_factor,
                                nsd_monomial(mapping, 0, mapping->dimension - 1)};
    patch.jacobian = nsd_product(mapping->graph, factors, 3);
    nsd_mapping_add(mapping, &patch);
}

void nsd_map_ellipsoid(nsd_mapping *mapping)
{
    const nsd_domain *domain = mapping->domain;
    const int n = domain->dimension;
    unit_ball ball = {.mapping = mapping,
                      .semi_axes = domain->numbers + n,

                      .s = nsd_variable(mapping->graph, 0),
                      .t = nsd_variable(mapping->graph, 1)};
    ball.haversine = nsd_square(nsd_sin(nsd_scale(ball.t, nsd_ratio_of(1, 2))));
    ball.volume_factor = n == 3 ? nsd_sin(ball.t) : mapping->one;
    for (int k = 0; k < n; k++) {
        ball.centre.at[k] = nsd_div(nsd_sub(domain->centre[k], domain->numbers[k]), ball.semi_axes[k]);
        ball.volume_factor = nsd_mul(ball.volume_factor, ball.semi_axes[k]);
    }
    locate_centre(&ball);
    follow_wave(&ball);
    if (mapping->request->style == NSD_SLICES && ball.along_wave == NULL)
        mapping->failure = "the direction of its slices cannot be computed";
    for (int mirror = 1; mirror >= -1; mirror -= 2) {
        if (set_side(&ball, mirror))
            map_half(mapping, &ball);
        else
            mapping->failure = "the direction of the centre cannot be computed";
    }
}

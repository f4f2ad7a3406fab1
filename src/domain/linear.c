#include "domain/linear.h"

nsd_vector nsd_vector_between(const nsd_expr *from, const nsd_expr *to, int dimension)
{
    nsd_vector difference = {{NULL}};
    for (int k = 0; k < dimension; k++)
        difference.at[k] = nsd_sub(to[k], from[k]);
    return difference;
}

nsd_vector nsd_vector_of(const nsd_expr *components, int dimension)
{
    nsd_vector vector = {{NULL}};
    for (int k = 0; k < dimension; k++)
        vector.at[k] = components[k];
    return vector;
}

nsd_vector nsd_vector_times(const nsd_vector *a, nsd_expr factor, int dimension)
{
    nsd_vector multiple = {{NULL}};
    for (int k = 0; k < dimension; k++)
        multiple.at[k] = nsd_mul(a->at[k], factor);
    return multiple;
}

nsd_vector nsd_cross(const nsd_vector *a, const nsd_vector *b)
{
    nsd_vector product = {{NULL}};
    for (int k = 0; k < 3; k++)
        product.at[k] = nsd_sub(nsd_mul(a->at[(k + 1) % 3], b->at[(k + 2) % 3]),
                                nsd_mul(a->at[(k + 2) % 3], b->at[(k + 1) % 3]));
    return product;
}

nsd_expr nsd_dot(const nsd_vector *a, const nsd_vector *b, int dimension)
{
    nsd_expr terms[NSD_MAX_DIMENSION] = {nsd_mul(a->at[0], b->at[0])};
    for (int k = 1; k < dimension; k++)
        terms[k] = nsd_mul(a->at[k], b->at[k]);
    return nsd_sum(terms[0]->graph, terms, dimension);
}

/* Clears the column below a nonzero pivot; `right`, if any, is the right-hand side. */
static void eliminate(nsd_vector *rows, nsd_expr *right, int pivot, int size)
{
    for (int j = pivot + 1; j < size; j++) {
        nsd_expr factor = nsd_div(rows[j].at[pivot], rows[pivot].at[pivot]);
        for (int k = pivot + 1; k < size; k++)
            rows[j].at[k] = nsd_sub(rows[j].at[k], nsd_mul(factor, rows[pivot].at[k]));
        if (right != NULL)
            right[j] = nsd_sub(right[j], nsd_mul(factor, right[pivot]));
    }
}

nsd_expr nsd_simplex_size(const nsd_vector *vertices, int dimension)
{
    nsd_vector rows[NSD_MAX_DIMENSION];
    for (int j = 0; j < dimension; j++)
        rows[j] = nsd_vector_between(vertices[0].at, vertices[j + 1].at, dimension);
    nsd_expr size = nsd_integer(vertices[0].at[0]->graph, 1);
    for (int pivot = 0; pivot < dimension; pivot++) {
        int j = pivot;
        int sign = nsd_constant_sign(rows[j].at[pivot]);
        while (sign != 1 && sign != -1) {
            if (++j == dimension)
                return NULL;
            sign = nsd_constant_sign(rows[j].at[pivot]);
        }
        const nsd_vector chosen = rows[j];
        rows[j] = rows[pivot];
        rows[pivot] = chosen;
        size = nsd_mul(size, nsd_scale(chosen.at[pivot], nsd_whole(sign)));
        eliminate(rows, NULL, pivot, dimension);
    }
    return size;
}

void nsd_project_origin(nsd_expr *weights, const nsd_vector *points, int count, int dimension)
{
    const int size = count - 1;
    nsd_vector edges[NSD_MAX_DIMENSION];
    nsd_vector gram[NSD_MAX_DIMENSION] = {{{NULL}}};
    nsd_expr *unknowns = weights + 1;
    for (int j = 0; j < size; j++) {
        edges[j] = nsd_vector_between(points[0].at, points[j + 1].at, dimension);
        unknowns[j] = nsd_neg(nsd_dot(&points[0], &edges[j], dimension));
        for (int k = 0; k <= j; k++)
            gram[j].at[k] = gram[k].at[j] = nsd_dot(&edges[j], &edges[k], dimension);
    }
    /* The Gram matrix is positive definite, so no pivot is zero. */
    for (int pivot = 0; pivot < size; pivot++)
        eliminate(gram, unknowns, pivot, size);
    weights[0] = nsd_integer(points[0].at[0]->graph, 1);
    for (int j = size - 1; j >= 0; j--) {
        for (int k = j + 1; k < size; k++)
            unknowns[j] = nsd_sub(unknowns[j], nsd_mul(gram[j].at[k], unknowns[k]));
        unknowns[j] = nsd_div(unknowns[j], gram[j].at[j]);
        weights[0] = nsd_sub(weights[0], unknowns[j]);
    }
}

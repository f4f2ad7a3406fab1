/* Gegenbauer's polynomials, scaled to be 1 at 1, and the rules that they share with Hermite's. No user can
   type one. The parameters are the degree and twice lambda. */
#ifdef NSD_ENTRY
NSD_ENTRY(gegenbauer, num_classical(z, a, NSD_CLASSICAL(nsd_gegenbauer_family, (int)parameters[1]->re), prec),
          .make_with = gegenbauer_with, .kind = kind_if_real, .derivative = gegenbauer_derivative,
          .quotient = polynomial_quotient)
#elif defined NSD_RULES

enum {
    MOST_DEGREE = 1000,
    MOST_WRITTEN_DEGREE = 3,
    MOST_EXACT_BITS = 4096,
    /* A quotient costs the square of the degree, and nests as deep as the degree unless it starts at a
       fraction. */
    MOST_QUOTIENT_DEGREE = 128,
    MOST_NESTED_DEGREE = 32
};

static bool is_whole(nsd_expr a)
{
    return a->operation == NSD_RATIONAL && fmpz_is_one(fmpq_denref(&a->value));
}

static bool is_past(nsd_expr degree, int limit)
{
    return !(fabs(nsd_constant_double(degree)) <= limit);
}

/* z * next - last, each with its coefficient from a step of the recurrence. */
static nsd_expr three_terms(nsd_expr z, nsd_expr next, nsd_recurrence of_next, nsd_expr last,
                            nsd_recurrence of_last)
{
    return nsd_sub(nsd_scale(nsd_mul(z, next), nsd_ratio_of(of_next.times_z, of_next.divisor)),
                   nsd_scale(last, nsd_ratio_of(of_last.times_last, of_last.divisor)));
}

static nsd_expr polynomial(nsd_classical f, nsd_expr a)
{
    nsd_graph *graph = a->graph;
    if (nsd_is_undefined(a))
        return a;
    if (f.order <= MOST_WRITTEN_DEGREE) {
        nsd_expr values[MOST_WRITTEN_DEGREE + 2] = {nsd_integer(graph, 0), nsd_integer(graph, 1)};
        for (int k = 0; k < f.order; k++)
            values[k + 2] =
                three_terms(a, values[k + 1], nsd_recurrence_of(f, k), values[k], nsd_recurrence_of(f, k));
        return values[f.order + 1];
    }
    if (a->operation == NSD_RATIONAL && (slong)fmpq_height_bits(&a->value) * f.order <= MOST_EXACT_BITS) {
        fmpq_t value;
        fmpq_init(value);
        nsd_polynomial_at_fraction(value, f, &a->value);
        a = nsd_rational(graph, value);
        fmpq_clear(value);
        return a;
    }
    if (looks_negative(a))
        return nsd_scale(polynomial(f, nsd_neg(a)), nsd_whole(f.order % 2 == 0 ? 1 : -1));
    if (f.family == &nsd_hermite_family)
        return node_of_order(FUNCTION_hermite_node, f.order, a);
    return node_with(FUNCTION_gegenbauer, a,
                     (nsd_expr[]){nsd_integer(graph, f.order), nsd_integer(graph, f.index)}, 2);
}

int nsd_degree_of_node(nsd_expr e)
{
    const nsd_classical f = classical_of(e);
    return f.family == &nsd_gegenbauer_family || f.family == &nsd_hermite_family ? f.order : 0;
}

/* Lemma "Clenshaw". */
static nsd_expr polynomial_quotient(const nsd_difference *a)
{
    nsd_graph *graph = a->u->graph;
    nsd_classical f = classical_of(a->outer);
    if (f.order > (a->start->operation == NSD_RATIONAL ? MOST_QUOTIENT_DEGREE : MOST_NESTED_DEGREE))
        return nsd_undefined(graph);
    nsd_list terms = {0};
    nsd_expr weight = nsd_integer(graph, 1);
    nsd_expr last = nsd_integer(graph, 0);
    while (f.order-- > 0) {
        const nsd_recurrence step = nsd_recurrence_of(f, f.order);
        nsd_list_push(&terms, nsd_scale(nsd_mul(weight, polynomial(f, a->value)),
                                        nsd_ratio_of(step.times_z, step.divisor)));
        nsd_expr next = three_terms(a->start, weight, step, last, nsd_recurrence_of(f, f.order + 1));
        last = weight;
        weight = next;
    }
    nsd_expr sum = nsd_sum(graph, terms.items, terms.count);
    nsd_list_clear(&terms);
    return nsd_mul(a->quotient, sum);
}

static nsd_expr gegenbauer_of(int degree, int index, nsd_expr a)
{
    return polynomial((nsd_classical){&nsd_gegenbauer_family, degree, index}, a);
}

static nsd_expr gegenbauer_with(nsd_expr a, const nsd_expr *parameters)
{
    return gegenbauer_of(whole_parameter(parameters[0]), whole_parameter(parameters[1]), a);
}

static nsd_expr gegenbauer_derivative(nsd_expr e)
{
    const nsd_classical f = classical_of(e);
    return nsd_scale(gegenbauer_of(f.order - 1, f.index + 2, nsd_argument(e)),
                     nsd_ratio_of((long long)f.order * (f.order + f.index), f.index + 1));
}

#endif

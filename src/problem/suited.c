#include "problem/suited.h"

#include "problem/plain.h"
#include "problem/token.h"

static void add_literal(nsd_literals *literals, nsd_span text)
{
    if (literals->count == literals->capacity) {
        literals->capacity = 2 * literals->capacity + 16;
        literals->items =
            flint_realloc(literals->items, (size_t)literals->capacity * sizeof *literals->items);
    }
    nsd_value *value = &literals->items[literals->count];
    *value = (nsd_value){0};
    if (nsd_plain_read(value, text))
        literals->count++;
    else
        nsd_value_clear(value);
}

void nsd_literals_read(nsd_literals *literals, const nsd_source *source)
{
    nsd_literals_clear(literals);
    add_literal(literals, nsd_span_of("0"));
    add_literal(literals, nsd_span_of("1"));
    for (int entry = 0; entry < nsd_source_size(source); entry++) {
        const char *text = nsd_source_place(source, entry).text;
        if (text == NULL || (nsd_source_inputs(source) & nsd_entry_bit(entry)) != 0)
            continue;
        for (nsd_token token = nsd_token_at(text); token.kind != NSD_TOKEN_END;
             token = nsd_token_at(token.span.end))
            if (token.kind == NSD_TOKEN_NUMBER)
                add_literal(literals, token.span);
    }
}

void nsd_literals_clear(nsd_literals *literals)
{
    for (int k = 0; k < literals->count; k++)
        nsd_value_clear(&literals->items[k]);
    flint_free(literals->items);
    *literals = (nsd_literals){0};
}

bool nsd_are_as_large(const nsd_value *a, const nsd_value *b)
{
    return a->exponent == b->exponent && fmpz_cmpabs(&a->digits, &b->digits) == 0;
}

nsd_input_set nsd_suited_inputs(const nsd_source *source, const nsd_literals *literals)
{
    const nsd_input_set omega = nsd_input_bit(NSD_INPUT_OMEGA);
    nsd_input_set suited = nsd_source_inputs(source);
    if (fmpz_is_zero(&nsd_source_value(source, NSD_INPUT_OMEGA)->digits))
        suited &= ~omega;
    for (nsd_input_set left = suited & ~omega; left != 0; left &= left - 1) {
        const int input = __builtin_ctzll(left);
        const nsd_value *value = nsd_source_value(source, input);
        for (int k = 0; k < literals->count; k++)
            if (nsd_are_as_large(value, &literals->items[k]))
                suited &= ~nsd_input_bit(input);
        for (nsd_input_set later = left & (left - 1); later != 0; later &= later - 1)
            if (nsd_are_as_large(value, nsd_source_value(source, __builtin_ctzll(later))))
                suited &= ~(nsd_input_bit(input) | nsd_input_bit(__builtin_ctzll(later)));
    }
    return suited;
}

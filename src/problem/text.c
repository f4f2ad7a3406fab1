#include "problem/text.h"

#include <stdarg.h>
#include <string.h>

enum { EXCERPT_BEFORE = 40, EXCERPT_LENGTH = 70, LONGEST_GUESS = 32 };

nsd_span nsd_span_trim(nsd_span span)
{
    nsd_span kept = {NULL, NULL};
    for (const char *cursor = span.start; cursor < span.end;) {
        const char *start = cursor;
        if (nsd_read_symbol(&cursor) != ' ')
            kept = (nsd_span){kept.start != NULL ? kept.start : start, cursor};
    }
    return kept.start != NULL ? kept : (nsd_span){span.start, span.start};
}

bool nsd_span_is(nsd_span span, const char *word)
{
    const size_t length = nsd_span_length(span);
    return strncmp(span.start, word, length) == 0 && word[length] == '\0';
}

bool nsd_span_is_any_case(nsd_span span, const char *word)
{
    for (const char *c = span.start; c < span.end; c++, word++)
        if (nsd_lower_case(*c) != nsd_lower_case(*word))
            return false;
    return *word == '\0';
}

int nsd_read_character(const char **cursor)
{
    static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)*cursor;
    if (bytes[0] == 0)
        return 0;
    (*cursor)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return NSD_BAD_CHARACTER;
    const unsigned extra = 1U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    unsigned code = bytes[0] & (0x3FU >> extra);
    for (unsigned k = 1; k <= extra; k++) {
        if ((bytes[k] & 0xC0U) != 0x80)
            return NSD_BAD_CHARACTER;
        code = code << 6U | (bytes[k] & 0x3FU);
    }
    if (code < least[extra] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return NSD_BAD_CHARACTER;
    *cursor += extra;
    return (int)code;
}

int nsd_read_symbol(const char **cursor)
{
    static const struct {
        int first, last, plain;
    } pasted[] = {
        {'\t', '\r', ' '},     {0x00A0, 0x00A0, ' '}, {0x2000, 0x200F, ' '}, {0x202F, 0x202F, ' '},
        {0x205F, 0x2063, ' '}, {0x3000, 0x3000, ' '}, {0xFEFF, 0xFEFF, ' '}, {0x2010, 0x2014, '-'},
        {0x2212, 0x2212, '-'}, {0x00B7, 0x00B7, '*'}, {0x00D7, 0x00D7, '*'}, {0x2217, 0x2217, '*'},
        {0x2219, 0x2219, '*'}, {0x22C5, 0x22C5, '*'}, {0x00F7, 0x00F7, '/'}, {0x2044, 0x2044, '/'},
        {0x2215, 0x2215, '/'}, {0x02C6, 0x02C6, '^'},
    };
    const int character = nsd_read_character(cursor);
    if (character >= ' ' && character < 0x80)
        return character;
    for (size_t k = 0; k < sizeof pasted / sizeof *pasted; k++)
        if (character >= pasted[k].first && character <= pasted[k].last)
            return pasted[k].plain;
    return character;
}

static bool is_printable(int character)
{
    const bool steers_layout =
        (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
    return character >= ' ' && (character < 0x7F || character >= 0xA0) && !steers_layout;
}

static nsd_shown show_at_most(nsd_span span, int characters)
{
    nsd_shown shown = {{0}};
    size_t length = 0;
    const char *cursor = span.start;
    for (; cursor < span.end && characters > 0 && length + 8 < sizeof shown.text; characters--) {
        const char *start = cursor;
        const int character = nsd_read_character(&cursor);
        if (!is_printable(character))
            shown.text[length++] = character >= '\t' && character <= '\r' ? ' ' : '?';
        else
            while (start < cursor)
                shown.text[length++] = *start++;
    }
    if (cursor < span.end)
        memcpy(shown.text + length, "...", 4);
    return shown;
}

nsd_shown nsd_show(nsd_span span)
{
    return show_at_most(span, 40);
}

nsd_shown nsd_show_path(const char *path)
{
    /* The end of a long path says more than its start. */
    nsd_span span = nsd_span_of(path);
    const size_t room = sizeof(nsd_shown) - 16;
    if (nsd_span_length(span) > room)
        span.start = span.end - room;
    return show_at_most(span, (int)room);
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1] = {{0}};
    for (int j = 0; j <= a_length; j++) {
        for (int k = 0; k <= b_length; k++) {
            if (j == 0 || k == 0) {
                cost[j][k] = j + k;
                continue;
            }
            const int replace = cost[j - 1][k - 1] + (nsd_lower_case(a[j - 1]) != nsd_lower_case(b[k - 1]));
            const int skip = FLINT_MIN(cost[j - 1][k], cost[j][k - 1]) + 1;
            cost[j][k] = FLINT_MIN(replace, skip);
            if (j > 1 && k > 1 && a[j - 1] == b[k - 2] && a[j - 2] == b[k - 1])
                cost[j][k] = FLINT_MIN(cost[j][k], cost[j - 2][k - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void nsd_guess_offer(nsd_guess *guess, const char *candidate)
{
    const size_t word_length = nsd_span_length(guess->word);
    const size_t length = strlen(candidate);
    if (word_length > LONGEST_GUESS || length > LONGEST_GUESS)
        return;
    const int distance = edit_distance(guess->word.start, (int)word_length, candidate, (int)length);
    const int longer = (int)FLINT_MAX(word_length, length);
    const bool is_close = distance <= (longer + 1) / 3 && distance <= 3;
    if (is_close && (guess->best == NULL || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}

nsd_shown nsd_guess_advice(const nsd_guess *guess)
{
    nsd_shown advice = {{0}};
    if (guess->best != NULL)
        (void)snprintf(advice.text, sizeof advice.text, "; did you mean '%.64s'?", guess->best);
    return advice;
}

static int count_characters(const char *start, const char *end)
{
    int count = 0;
    for (; start < end; count++)
        (void)nsd_read_character(&start);
    return count;
}

nsd_status nsd_fail_at(nsd_message *message, const nsd_place *place, const char *at, const char *format, ...)
{
    char cause[800];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    int line = place->line;
    nsd_span excerpt = {place->text, at + strcspn(at, "\n")};
    for (const char *c = place->text; c < at; c++) {
        if (*c == '\n') {
            line++;
            excerpt.start = c + 1;
        }
    }
    int before = count_characters(excerpt.start, at);
    const int column = before + (line == place->line ? place->column : 1);
    const char *cut = before > EXCERPT_BEFORE ? "..." : "";
    for (; before > EXCERPT_BEFORE; before--)
        (void)nsd_read_character(&excerpt.start);

    char where[320];
    if (place->origin != NULL)
        (void)snprintf(where, sizeof where, "%s:%d:%d", nsd_show_path(place->origin).text, line, column);
    else
        (void)snprintf(where, sizeof where, "%s, column %d", nsd_show(nsd_span_of(place->label)).text,
                       column);
    return nsd_fail(message, NSD_INVALID, "%s: %s\n    %s%s\n    %*s^", where, cause, cut,
                    show_at_most(excerpt, EXCERPT_LENGTH).text, before + (int)strlen(cut), "");
}

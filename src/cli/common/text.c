#include "cli/common/text.h"

#include <ctype.h>
#include <strings.h>

#include "nsdquad.h"

void *allocated(void *pointer)
{
    if (!pointer) {
        fputs("nsdquad: out of memory\n", stderr);
        _Exit(NSD_INVALID);
    }
    return pointer;
}

void *allocate(size_t count, size_t size)
{
    return allocated(calloc(count ? count : 1, size));
}

char *duplicate(const char *string)
{
    return allocated(strdup(string));
}

void text_free(text *self)
{
    free(self->bytes);
    *self = (text){0};
}

void text_reserve(text *self, size_t size)
{
    self->capacity = (self->size + size) / 2 * 3 + 32;
    self->bytes = allocated(realloc(self->bytes, self->capacity));
}

void text_set(text *self, const char *string)
{
    text_cut(self, 0);
    text_add(self, string);
}

void text_vprintf(text *self, const char *format, va_list values)
{
    char brief[128];
    va_list again;
    va_copy(again, values);
    const int size = vsnprintf(brief, sizeof brief, format, values);
    if (size >= (int)sizeof brief)
        vsnprintf(text_extend(self, (size_t)size), (size_t)size + 1, format, again);
    else if (size > 0)
        text_add_bytes(self, brief, (size_t)size);
    va_end(again);
}

void text_printf(text *self, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    text_vprintf(self, format, values);
    va_end(values);
}

size_t utf8_length(const char *string)
{
    const unsigned char *const bytes = (const unsigned char *)string;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    unsigned long code = bytes[0] & (0x7FU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[k] & 0x3FU);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

/* C0 and C1 controls, and the two separators that some readers take for line ends. */
static bool is_control(const char *character)
{
    const unsigned char first = (unsigned char)character[0];
    return first < 0x20 || first == 0x7F || (first == 0xC2 && (unsigned char)character[1] < 0xA0) ||
           starts_with(character, "\u2028") || starts_with(character, "\u2029");
}

void text_add_printable(text *self, const char *string, bool keep_newlines)
{
    while (*string) {
        const size_t length = utf8_length(string);
        if (length == 0)
            text_add(self, "\uFFFD");
        else if (is_control(string) && !(keep_newlines && *string == '\n'))
            text_add_char(self, ' ');
        else
            text_add_bytes(self, string, length);
        string += length ? length : 1;
    }
}

json_t *json_from_text(const char *string)
{
    text clean = {0};
    text_add_printable(&clean, string, true);
    json_t *const value = allocated(json_string(text_string(&clean)));
    text_free(&clean);
    return value;
}

void text_add_json_string(text *self, const char *string)
{
    json_t *const value = json_from_text(string);
    char *const quoted = allocated(json_dumps(value, JSON_ENCODE_ANY));
    text_add(self, quoted);
    free(quoted);
    json_decref(value);
}

static void list_take(string_list *list, char *string)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 8;
        list->items = allocated(realloc(list->items, list->capacity * sizeof *list->items));
    }
    list->items[list->count++] = string;
}

void list_add(string_list *list, const char *string)
{
    list_take(list, duplicate(string));
}

void list_add_trimmed(string_list *list, const char *bytes, size_t size)
{
    for (; size > 0 && isspace((unsigned char)*bytes); size--)
        bytes++;
    while (size > 0 && isspace((unsigned char)bytes[size - 1]))
        size--;
    list_take(list, allocated(strndup(bytes, size)));
}

void list_cut(string_list *list, size_t count)
{
    while (list->count > count)
        free(list->items[--list->count]);
}

void list_free(string_list *list)
{
    list_cut(list, 0);
    free(list->items);
    *list = (string_list){0};
}

void list_split(string_list *list, const char *string, char separator)
{
    long depth = 0;
    for (const char *end = string;; end++) {
        depth += (*end == '(' || *end == '[') - (*end == ')' || *end == ']');
        if (*end && (*end != separator || depth > 0))
            continue;
        list_add_trimmed(list, string, (size_t)(end - string));
        if (!*end)
            return;
        string = end + 1;
    }
}

bool list_split_call(string_list *list, const char *string)
{
    string += strspn(string, " ");
    const char *end = string;
    for (long depth = 0; *end && (depth > 0 || end == string); end++)
        depth += (strchr("([{", *end) != NULL) - (strchr(")]}", *end) != NULL);
    if (*end || end - string < 2 || !strchr("([{", *string) || !strchr(")]}", end[-1]))
        return false;
    char *const inside = allocated(strndup(string + 1, (size_t)(end - string) - 2));
    list_split(list, inside, ',');
    free(inside);
    return true;
}

bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix)
{
    const size_t size = strlen(string), tail = strlen(suffix);
    return size >= tail && strcasecmp(string + size - tail, suffix) == 0;
}

bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' || byte == '\xCE' ||
           byte == '\xCF';
}

size_t token_length(const char *expression)
{
    const bool number = is_digit(*expression) || *expression == '.';
    size_t length = 0;
    while (is_letter(expression[length]) || is_digit(expression[length]) ||
           (number && expression[length] == '.'))
        length += utf8_length(expression + length) == 2 ? 2 : 1;
    return length ? length : 1;
}

bool looks_like(const char *typed, const char *known)
{
    if (strlen(known) < 4)
        return strcasecmp(typed, known) == 0;
    while (*typed && tolower((unsigned char)*typed) == tolower((unsigned char)*known)) {
        typed++;
        known++;
    }
    if (!*typed || !*known)
        return strlen(typed) + strlen(known) <= 1;
    const bool swapped = typed[0] == known[1] && typed[1] == known[0] && !strcasecmp(typed + 2, known + 2);
    return swapped || !strcasecmp(typed + 1, known + 1) || !strcasecmp(typed + 1, known) ||
           !strcasecmp(typed, known + 1);
}

bool read_count(long long *count, const char *string)
{
    char *end = NULL;
    if (!is_digit(*string) || strpbrk(string, "xX"))
        return false;
    const double value = strtod(string, &end);
    if (*end || value > 1e18)
        return false;
    *count = (long long)value;
    return (double)*count >= value;
}

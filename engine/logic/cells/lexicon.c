#include "engine/logic/cells/lexicon.h"

#include "engine/base/hash.h"
#include "engine/base/text.h"
#include "engine/logic/cells/cell.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>

enum { CHAINS = 1 << 16 };

/* Nothing is allocated under the lock, as running out of memory would leave it held. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static const lexicon_entry *entries[PAYLOAD_LIMIT], *chains[CHAINS];
static uint32_t entry_count;

const lexicon_entry *lexicon_entry_of(symbol label) {
    assert(is_in_lexicon(label) && entries[symbol_payload(label)]);
    return entries[symbol_payload(label)];
}

static const lexicon_entry **chain_of(const char *name, size_t length) {
    uint64_t hash = 1;
    for (size_t at = 0; at < length; at++)
        hash = hash_mix(hash, (unsigned char)name[at]);
    return &chains[hash % CHAINS];
}

static const lexicon_entry *find_entry(const lexicon_entry *wanted, const char *name,
                                       size_t length) {
    const lexicon_entry *known = *chain_of(name, length);
    while (known &&
           (LESSER(symbol_operator(known->label), (uint32_t)OP_FUNCTION) != wanted->label ||
            known->info.arity != wanted->info.arity ||
            strncmp(known->info.name, name, length) != 0 || known->info.name[length] ||
            !patterns_equal(&known->body, &wanted->body)))
        known = known->next_alike;
    return known;
}

/* `wanted` has its kind for a label. */
static symbol intern(lexicon_entry wanted, const char *name, size_t length) {
    text spelling = {0};
    text_add_bytes(&spelling, name, length);
    char *own_name = text_release(&spelling);
    lexicon_entry *made = duplicate(&wanted, 1, sizeof wanted);
    array_unshare(&made->body.parts);
    array_unshare(&made->body.children);
    made->info.name = own_name;
    pthread_mutex_lock(&lock);
    const lexicon_entry *known = find_entry(&wanted, name, length);
    if (!known && entry_count < PAYLOAD_LIMIT) {
        uint32_t spread =
            wanted.label == OP_FUNCTION ? entry_count % (OPERATOR_LIMIT - OP_FUNCTION) : 0;
        made->label = symbol_make(wanted.label + spread, entry_count);
        made->next_alike = *chain_of(name, length);
        known = entries[entry_count++] = *chain_of(name, length) = made;
    }
    pthread_mutex_unlock(&lock);
    if (known == made)
        return made->label;
    pattern_free(&made->body);
    free(own_name);
    free(made);
    return known ? known->label : OP_COUNT;
}

static lexicon_entry foreign_entry(operator_kind kind) {
    return (lexicon_entry){
        .info = {.arity = kind == OP_FUNCTION ? ANY_ARITY : 0, .amount_at = NO_AMOUNT},
        .label = kind,
        .is_foreign = true};
}

symbol lexicon_symbol(const char *name, size_t length) {
    return intern(foreign_entry(OP_SYMBOL), name, length);
}

bool lexicon_has_symbol(const char *name, size_t length) {
    lexicon_entry wanted = foreign_entry(OP_SYMBOL);
    pthread_mutex_lock(&lock);
    bool is_known = find_entry(&wanted, name, length);
    pthread_mutex_unlock(&lock);
    return is_known;
}

symbol lexicon_function(const char *name, size_t length) {
    return intern(foreign_entry(OP_FUNCTION), name, length);
}

symbol lexicon_number(int64_t value) {
    if (value >= 0 && value < PAYLOAD_LIMIT)
        return symbol_make(OP_CONSTANT, (uint32_t)value);
    char digits[24];
    lexicon_entry wanted = foreign_entry(OP_INTEGER);
    wanted.value = value;
    return intern(wanted, digits, (size_t)snprintf(digits, sizeof digits, "%" PRId64, value));
}

symbol lexicon_define(const char *name, size_t length, uint32_t arity, const pattern *body) {
    assert(arity <= OPERAND_LIMIT && body->parts.count);
    lexicon_entry wanted = {.info = {.arity = (int)arity, .amount_at = NO_AMOUNT}, .body = *body};
    wanted.info.on_bits =
        array_last(&body->parts).kind == PATTERN_NODE && array_last(&body->parts).child_count;
    EACH(part, body->parts) {
        symbol label = body->parts.items[part].value;
        if (body->parts.items[part].kind != PATTERN_NODE)
            continue;
        assert(!is_defined(label));
        wanted.info.on_bits &=
            is_gate(label) || is_cell(label) || label == SYMBOL_ZERO || label == SYMBOL_ONE;
        wanted.is_foreign |= is_foreign(label);
        wanted.gates += operator_area(label);
    }
    wanted.label = wanted.info.on_bits ? OP_DEFINED_BIT : OP_DEFINED_WORD;
    return intern(wanted, name, length);
}

bool number_read(const char *digits, size_t length, int64_t *value) {
    size_t sign = length && *digits == '-';
    bool is_hex = length > sign + 2 && digits[sign] == '0' && (digits[sign + 1] | ' ') == 'x';
    size_t first = sign + (is_hex ? 2 : 0);
    if (first == length ||
        strspn(digits + first, is_hex ? "0123456789abcdefABCDEF" : "0123456789") != length - first)
        return false;
    *value = strtoll(digits, NULL, is_hex ? 16 : 10);
    return true;
}

typedef struct {
    pattern *out;
    uint32_t *sources, source;
} opener;

static uint32_t share_part(opener *work, pattern_part wanted, id_span children) {
    EACH(i, children)
        if (children.items[i] == NO_ID)
            return NO_ID;
    EACH(part, work->out->parts) {
        const pattern_part *known = &work->out->parts.items[part];
        id_span held = pattern_children(work->out, part);
        if (known->kind == wanted.kind && known->value == wanted.value &&
            known->is_computed == wanted.is_computed && arrays_equal(&held, &children))
            return part;
    }
    if (work->out->parts.count == PATTERN_PART_LIMIT)
        return NO_ID;
    work->sources[work->out->parts.count] = work->source;
    uint32_t part = pattern_add(work->out, wanted.kind, wanted.value, children);
    work->out->parts.items[part].is_computed = wanted.is_computed;
    return part;
}

/* `operands` is NULL unless the shape is a definition's body. */
static uint32_t open_parts(opener *work, const pattern *shape, const uint32_t *operands) {
    uint32_t made[PATTERN_PART_LIMIT] = {0}, under[PATTERN_PART_LIMIT] = {0};
    EACH(part, shape->parts) {
        pattern_part next = shape->parts.items[part];
        id_span children = pattern_children(shape, part);
        work->source = operands ? work->source : part;
        EACH(i, children)
            under[i] = made[children.items[i]];
        if (next.kind != PATTERN_NODE && operands)
            made[part] = operands[next.value];
        else if (next.kind == PATTERN_NODE && is_defined(next.value))
            made[part] = open_parts(work, defined_body(next.value), under);
        else
            made[part] = share_part(work, next, (id_span){under, children.count});
    }
    return made[shape->parts.count - 1];
}

bool pattern_open(pattern *out, const pattern *shape, uint32_t sources[PATTERN_PART_LIMIT]) {
    return open_parts(&(opener){out, sources, 0}, shape, NULL) != NO_ID;
}

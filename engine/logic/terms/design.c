#include "engine/logic/terms/design.h"

#include "engine/logic/terms/simulate.h"

#include <ctype.h>

void design_add_port(design *target, port declared) {
    uint32_t *bits = declared.is_output ? &target->output_count : &target->input_count;
    declared.name = duplicate_string(declared.name);
    declared.width = (uint32_t)llabs((long long)declared.msb - declared.lsb) + 1;
    declared.first_bit = *bits;
    array_push(&target->ports, declared);
    *bits += declared.width;
}

void design_add_vector(design *target, const char *name, bool is_output, uint32_t width) {
    if (width)
        design_add_port(target, (port){.name = (char *)name,
                                       .is_output = is_output,
                                       .is_vector = true,
                                       .msb = (int32_t)width - 1});
}

design *design_copy(const design *original) {
    design *copy = allocate(1, sizeof *copy);
    copy->name = duplicate_string(original->name);
    EACH(i, original->ports)
        design_add_port(copy, original->ports.items[i]);
    term_copier copier = {.into = &copy->terms, .from = &original->terms};
    copier_copy_words(&copier, &original->outputs, &copy->outputs);
    EACH(i, original->origins) {
        word_origin known = original->origins.items[i];
        array_push(&copy->origins,
                   (word_origin){copier_copy(&copier, known.word), duplicate_string(known.place)});
    }
    copier_free(&copier);
    copy->is_foreign = original->is_foreign;
    copy->outside = original->outside;
    array_unshare(&copy->outside.arrivals);
    array_unshare(&copy->outside.tails);
    array_unshare(&copy->outside.deadlines);
    copy->kept = storage_copy(&original->kept);
    return copy;
}

design *design_interface(const design *target) {
    design *outside = allocate(1, sizeof *outside);
    outside->name = duplicate_string(target->name);
    EACH(i, target->ports) {
        port own = target->ports.items[i];
        if (own.role > PORT_OUTPUT_REGISTER)
            continue;
        own.is_output |= own.role == PORT_OUTPUT_REGISTER;
        own.role = PORT_OWN;
        design_add_port(outside, own);
    }
    return outside;
}

void design_free(design *target) {
    if (!target)
        return;
    EACH(i, target->ports)
        free(target->ports.items[i].name);
    EACH(i, target->origins)
        free(target->origins.items[i].place);
    array_free(&target->ports, &target->outputs, &target->origins);
    array_free(&target->outside.arrivals, &target->outside.tails, &target->outside.deadlines);
    term_store_free(&target->terms);
    storage_free(&target->kept);
    vocabulary_free(&target->names);
    array_free(&target->names.defined);
    free(target->name);
    free(target);
}

const port *design_port_named(const design *target, const char *name) {
    EACH(i, target->ports)
        if (!strcmp(target->ports.items[i].name, name))
            return &target->ports.items[i];
    return NULL;
}

bool design_uses_name(const design *target, const char *name) {
    return design_port_named(target, name) || strstr(text_string(&target->kept.verbatim), name);
}

const port *design_port_of(const design *target, bool is_output, uint32_t bit) {
    assert(bit < (is_output ? target->output_count : target->input_count));
    const port *owner = target->ports.items;
    while (owner->is_output != is_output || bit - owner->first_bit >= owner->width)
        owner++;
    return owner;
}

int32_t port_index(const port *owner, uint32_t bit) {
    assert(bit - owner->first_bit < owner->width);
    int32_t place = (int32_t)(bit - owner->first_bit);
    return owner->msb >= owner->lsb ? owner->lsb + place : owner->lsb - place;
}

/* Whether the name followed by an index could be read as another name or index. */
static bool needs_brackets(const design *target, const port *owner) {
    size_t length = strlen(owner->name);
    if (LESSER(owner->msb, owner->lsb) < 0 || !length ||
        isdigit((unsigned char)owner->name[length - 1]))
        return true;
    EACH(i, target->ports) {
        const char *other = target->ports.items[i].name;
        if (!strncmp(other, owner->name, length) && isdigit((unsigned char)other[length]))
            return true;
    }
    return false;
}

static void print_bit(text *out, const design *target, bool is_output, uint32_t bit) {
    const port *owner = design_port_of(target, is_output, bit);
    text_add(out, owner->name);
    if (owner->is_vector)
        text_format(out, is_output || needs_brackets(target, owner) ? "[%d]" : "%d",
                    port_index(owner, bit));
}

void design_input_name(text *out, const design *target, uint32_t bit) {
    print_bit(out, target, false, bit);
}

void design_output_name(text *out, const design *target, uint32_t bit) {
    print_bit(out, target, true, bit);
}

/* The bit of a port that `suffix` selects: "2", "[2]", or nothing for a one-bit port. */
static int32_t select_bit(const port *owner, const char *suffix, size_t length) {
    if (!length)
        return owner->width == 1 ? (int32_t)owner->first_bit : -1;
    if (length > 2 && suffix[0] == '[' && suffix[length - 1] == ']') {
        suffix++;
        length -= 2;
    }
    char digits[12] = {0}, *end;
    if (!owner->is_vector || length >= sizeof digits)
        return -1;
    memcpy(digits, suffix, length);
    long long index = strtoll(digits, &end, 10);
    long long place = owner->msb >= owner->lsb ? index - owner->lsb : owner->lsb - index;
    bool is_number = !*end && (isdigit((unsigned char)*digits) || *digits == '-');
    return is_number && place >= 0 && place < owner->width ? (int32_t)(owner->first_bit + place)
                                                           : -1;
}

int32_t design_find_bit(const design *target, bool is_output, const char *name, size_t length) {
    int32_t found = -1;
    size_t longest = 0;
    EACH(i, target->ports) {
        const port *owner = &target->ports.items[i];
        size_t stem = strlen(owner->name);
        if (owner->is_output != is_output || stem > length || stem < longest ||
            memcmp(owner->name, name, stem) != 0)
            continue;
        int32_t bit = select_bit(owner, name + stem, length - stem);
        if (bit >= 0) {
            found = bit;
            longest = stem;
        }
    }
    return found;
}

void design_print_inputs(text *out, const design *target, const uint64_t *planes, uint32_t lanes,
                         uint32_t sample) {
    const char *separator = "";
    EACH(i, target->ports) {
        const port *input = &target->ports.items[i];
        if (input->is_output)
            continue;
        text_format(out, "%s%s=", separator, input->name);
        sliced_value value = {(uint64_t *)planes + (size_t)input->first_bit * lanes, input->width};
        sliced_print(out, value, lanes, sample, input->is_signed);
        separator = " ";
    }
}

#include "engine/services/saving/rule_copy.h"

#include "engine/flow/stepper.h"
#include "engine/rules/rule_syntax.h"

rule_form rule_form_of(const rule *entry) {
    if (entry->compressor)
        return FORM_COMPRESSOR;
    return entry->syntax && entry->syntax->is_trusted ? FORM_UNCHECKED : FORM_USUAL;
}

rule *rule_copy(exploration *run, const rule *original, rule_form form, failure *error) {
    assert(original->file);
    text source = {0};
    for (phase_id phase = 0; phase < phase_count(); phase++)
        if (original->phases == 1U << phase)
            text_format(&source, "[phase %u]\n", phase);
    if (form != FORM_USUAL)
        text_add(&source, form == FORM_COMPRESSOR ? "[compressors]\n" : "[unchecked]\n");
    if (*original->summary)
        text_format(&source, "# %s\n", original->summary);
    if (original->declaration)
        text_format(&source, "%s\n", original->declaration);
    else
        text_format(&source, "%s: %s\n", original->name, original->definition);

    options settings = run->settings;
    settings.allow_unsound |= original->unsound;
    bool loaded = rulebook_load(&run->rules, original->file, text_string(&source), false,
                                run->target, &settings, error);
    array_free(&source);
    rule *copy = loaded ? rulebook_find(&run->rules, original->name, error) : NULL;
    if (copy && copy->file)
        copy->line = original->line;
    return copy;
}

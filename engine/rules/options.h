/* The options of an exploration. One table gives each its name, default, range and help. */
#pragma once

#include "engine/base/failure.h"

/* What a number option holds for the words `auto`, `none` and `max`. */
enum { OPTION_AUTO = -1, OPTION_NONE = -2, OPTION_MAX = -3, OPTION_TEXT_LIMIT = 4096 };

typedef enum {
    RULESET_FULL,
    RULESET_PAPER,
    RULESET_RIPPLE_ARRAY, /* this and the rest are the classic architectures */
    RULESET_WALLACE,
    RULESET_DADDA,
    RULESET_TREE_4_2,
    RULESET_BOOTH,
    RULESET_LEFT_TO_RIGHT,
    RULESET_COUNT,
} ruleset_choice;

typedef enum { ARRAY_AUTO, ARRAY_AND, ARRAY_BOOTH } array_choice;

typedef enum {
    ADDER_AUTO,
    ADDER_RIPPLE,
    ADDER_SKLANSKY,
    ADDER_KOGGE_STONE,
    ADDER_BRENT_KUNG,
    ADDER_COUNT,
} adder_choice;

typedef enum { APART_AUTO, APART_OFF, APART_ON } apart_choice;

typedef enum { EFFORT_LOW, EFFORT_NORMAL, EFFORT_HIGH } effort_choice;

typedef struct {
    int32_t ruleset, array, adder, apart;
    int32_t node_limit, iteration_limit, match_limit; /* a count, OPTION_AUTO or OPTION_NONE */
    int32_t round_limit;                              /* per phase; a count or OPTION_NONE */
    int32_t phases;                                   /* 2, or 1 to run all rules together */
    int32_t divide_width; /* operands at least this wide are divided; or OPTION_AUTO, OPTION_NONE */
    int32_t delay_target; /* in gates, or OPTION_NONE */
    int32_t area_limit;   /* in hundredths of the phase-1 design's gates, or OPTION_NONE */
    int32_t latency;      /* ranks of registers to add */
    int32_t retime;       /* a switch */
    int32_t provenance;   /* a switch, as is the next */
    int32_t allow_unsound; /* load rules that fail their check */
    int32_t memory_limit;  /* in MiB, or OPTION_NONE */
    char arrival[OPTION_TEXT_LIMIT];
    char liberty[OPTION_TEXT_LIMIT];
    int32_t map; /* a switch */
    int32_t effort;
    int32_t time_target;            /* in hundredths of a ps, OPTION_NONE or OPTION_MAX */
    int32_t output_load, wire_load; /* in hundredths of a fF; the first may be OPTION_AUTO */
    char dont_use[OPTION_TEXT_LIMIT];
    char driver[OPTION_TEXT_LIMIT];

    /* These never change the circuit that a run finds. */
    int32_t source_check;                  /* a source_check_choice */
    int32_t require_proof;                 /* a switch */
    int32_t undo_memory;                   /* in MiB */
    int32_t threads;                       /* or OPTION_AUTO */
    int32_t dot_nodes;                     /* how many nodes a DOT export draws; or OPTION_NONE */
    char dot_snapshots[OPTION_TEXT_LIMIT]; /* a file name to number at each iteration, or empty */

    bool plain; /* textbook equality saturation; fixed from the start */
} options;

typedef enum { OPTION_NUMBER, OPTION_HUNDREDTHS, OPTION_WORD, OPTION_TEXT } option_kind;

typedef struct {
    const char *name;
    option_kind kind;
    size_t offset;
    const char *initial;
    int32_t least, most;
    const char *const *words; /* the words that it takes, NULL last */
    bool shapes_result;
    const char *help;
} option_info;

uint32_t option_count(void);
const option_info *option_at(uint32_t index);
/* Fails, suggesting a name, if there is no such option. */
const option_info *option_named(const char *name, failure *error);

options options_default(bool plain);
bool options_set(options *settings, const char *name, const char *value, failure *error);
/* Appends the value as `options_set` reads it. */
void options_print(text *out, const options *settings, const option_info *option);
/* Appends "name=value" for `ruleset` and each other changed option that shapes the result. */
void options_describe(text *out, const options *settings);
/* Whether a run would find the same under both. */
bool options_agree(const options *left, const options *right);

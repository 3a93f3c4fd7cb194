/* The table of commands, in the order in which help lists them. */
#include "tui/commands/handlers.h"

static const command commands[] = {
    {"load", "DESIGN... [MODULE]", 0, 0, 1, ANY_COUNT, TAKES_DESIGN, run_load,
     "start on a design, or resume a saved exploration",
     "DESIGN is a name such as umul8, umul8x12, smul8, usqr6, ssqr6 or mac8, a term in brackets, a term file (.expr), a "
     "saved exploration (.json), or Verilog files (.v, .sv) with -I, -D, -G and -F as on the command "
     "line. MODULE picks their top module. Options, your own rules and their switches carry over to "
     "a new design; a saved exploration brings its own. A term alone at the prompt is loaded too."},
    {"step", "[N]", 's', NEEDS_DESIGN, 0, 1, TAKES_NOTHING, run_step,
     "run one iteration, or N of them",
     "An iteration matches every enabled rule of the phase against the e-graph, applies the "
     "matches and extracts the best design. Stepping stops early at a breakpoint or at the end."},
    {"run", "[round|phase]", 'c', NEEDS_DESIGN, 0, 1, TAKES_EXTENT, run_run,
     "step to the end of the run, round or phase",
     "A round lasts until the e-graph is started afresh from its best design. Ctrl-C stops the run "
     "and keeps the last whole iteration."},
    {"changes", "[RULE] [all]", 0, USES_NAMES, 0, 2, TAKES_RULE, run_changes,
     "list what the last step rewrote",
     "Each rewrite is shown as before and after, by rule, with those that the best design uses first; "
     "then how that design changed, and by which of them. A script is shown about 200 unless it asks "
     "for `all`."},
    {"matches", "[RULE [CLASS] [all]]", 't', USES_NAMES, 0, 3, TAKES_RULE, run_matches,
     "number the rewrites that a rule could make now",
     "Each has a preview: when its class would settle, and, where the e-graph is small enough to try it, "
     "what the best design would become. `matches` alone counts those of each rule."},
    {"apply", "RULE [match N|CLASS]", 'a', NEEDS_DESIGN, 1, 3, TAKES_RULE, run_apply,
     "run one rule alone, or make one of its rewrites",
     "The rule runs on the present e-graph even if it is disabled or banned; a pattern rule, in any "
     "phase. N is a number from `matches`; with CLASS, only the rewrites of that class are made. Either "
     "way it is an iteration like any other."},
    {"place", "[KIND] [BIT...] [column N]", '+', USES_NAMES, 0, ANY_COUNT, TAKES_ADDER, run_place,
     "put an adder on some bits of the array, and pin it",
     "As in `place fa p0q2 p1q1 p2q0`. KIND is ha, fa, 4-2 or the name of any compressor. With no bits it takes "
     "the dots that are marked, and with no kind the one that fits them. The rest of phase 1 is planned round it. "
     "Bits that are in several columns are taken from the lowest, or from column N."},
    {"unpin", "[all]", 'U', NEEDS_DESIGN, 0, 1, TAKES_NOTHING, run_unpin,
     "let the optimiser drop your last adder, or all",
     "The adder stays in the e-graph, where it has to win its place like any other."},
    {"back", "[N]", 'u', NEEDS_DESIGN, 0, 1, TAKES_NOTHING, run_back,
     "go back one iteration, or N of them",
     "Options and rules stay as they are now, so you can go back, change one and step again. Later "
     "iterations are kept until a step turns out differently."},
    {"goto", "N", 0, NEEDS_DESIGN, 1, 1, TAKES_NOTHING, run_goto,
     "travel to iteration N of the history", "Iteration 0 is the input."},
    {"status", "", 0, 0, 0, 0, TAKES_NOTHING, run_status,
     "show where the run is, and its best design", ""},
    {"history", "", 0, NEEDS_DESIGN, 0, 0, TAKES_NOTHING, run_history,
     "list the size and best delay at each iteration", ""},
    {"view", "[NAME [BIT|sort KEY|only KIND|all]]", 0, 0, 0, 3, TAKES_VIEW, run_view,
     "show a view, or list the views",
     "A bit, as in `view circuit r[4]` or `view array S3`, is selected first. `view classes sort KEY` orders "
     "the classes by size, id, delay or parents. `view classes only KIND` lists those with an "
     "operator such as fa-s, or the found, new or best ones; `view classes all` undoes that."},
    {"class", "ID|BIT|TERM", 0, USES_NAMES, 1, 1, TAKES_TERM, run_class,
     "show the nodes of a class",
     "Name the class by its number, by its name in any view (`class r[4]`, `class S3`) or by a term in it."},
    {"extract", "[CLASS]", 0, USES_NAMES, 0, 1, TAKES_TERM, run_extract,
     "show the smallest term of the design, or of a class",
     "Its cost is its number of operators and leaves, as egg's AstSize. The optimiser itself extracts by delay; `view circuit` shows that design."},
    {"find", "[PATTERN [if GUARD]]", 0, USES_NAMES, 0, ANY_COUNT, TAKES_NOTHING, run_find,
     "list the matches of a pattern, and mark them in the views",
     "As in `find (| ?a ?b) if disjoint(?a, ?b)`. `find` alone takes the marks off."},
    {"rules", "[FILE]", 0, 0, 0, 1, TAKES_FILE, run_rules, "list the rules, or load a file of them",
     "Each rule of the file is checked for soundness; if any fails, none is loaded."},
    {"rule", "NAME[: L => R [if GUARD]]", 0, MAY_USE_NAMES, 1, ANY_COUNT, TAKES_RULE, run_rule,
     "add or replace a rule, or show one",
     "As in `rule or-as-xor: (| ?a ?b) => (^ ?a ?b) if disjoint(?a, ?b)`. `<=>` rewrites both "
     "ways, and `?name...` stands for any number of operands of a row or sum. The guards are bit, "
     "const, sym, disjoint, implies, later and the comparisons, with `and`, `or` and `not`. The rule runs in "
     "phases 1 and 2 unless `[phase N]` comes before its name. `define maj(?a ?b ?c): TERM` adds an operator. "
     "egg's `rewrite!(...)` and egglog's `(rewrite ...)` are rules too, and the word `rule` may be left out."},
    {"reload", "[FILE]", 0, NEEDS_DESIGN, 0, 1, TAKES_FILE, run_reload,
     "read the rule files again, keeping your place",
     "Rules that changed are replaced and rules that are gone are removed. The e-graph and the "
     "history stay as they are."},
    {"enable", "RULE...|all", 0, NEEDS_DESIGN, 1, ANY_COUNT, TAKES_RULE, run_enable,
     "switch rules on", "`enable all` switches on the rules of the ruleset, and your own."},
    {"disable", "RULE...|all", 0, NEEDS_DESIGN, 1, ANY_COUNT, TAKES_RULE, run_disable,
     "switch rules off", ""},
    {"why", "RULE [CLASS]", 'w', USES_NAMES, 1, 2, TAKES_RULE, run_why,
     "say what the next step will do with a rule, and why",
     "The verdict is will-fire, no-match, guard-failed, already-equal, banned, limit, wrong-phase "
     "or disabled, with the evidence and what to try. CLASS is a number, an output bit or a term. "
     "Ctrl-C stops the look-ahead and keeps the verdict."},
    {"explain", "A B|BIT [open LINE] [all]", 0, USES_NAMES, 1, 5, TAKES_TERM, run_explain,
     "show the rewrites that make two terms equal, or that made an output bit",
     "A and B are terms, names from the views or class numbers. `explain r[4]` follows that bit from the specification "
     "to the best design, and `explain TERM` tells how any other term came to be there. Each line is one rule application, with its iteration after `@`, or "
     "counts those inside its operands. Add `open 2.1` to expand a line, or `all` for everything."},
    {"break", "[CONDITION|delete [N]]", 0, USES_NAMES, 0, ANY_COUNT, TAKES_RULE, run_break,
     "stop a run when something happens, or list the breakpoints",
     "`break RULE` stops when the rule fires, `break PATTERN` when it appears, and `break merge A "
     "B` when two terms become equal. `break delay <= 7` stops when a bound is crossed: on the "
     "delay or gates of a finished design, or on the nodes or classes of the e-graph."},
    {"parts", "", 0, NEEDS_CIRCUIT, 0, 0, TAKES_NOTHING, run_parts,
     "list the design's products and sums",
     "Each has its source line, and its depth and gates as a Wallace tree with a Brent-Kung adder. In a "
     "large design each is optimised apart, and the list shows what that gained: see the option `apart`."},
    {"enter", "N", 0, NEEDS_CIRCUIT, 1, 1, TAKES_NOTHING, run_enter,
     "step into a product or a sum of `parts`",
     "It becomes a design of its own, with the arrival times, the delay target and the rules that it has "
     "in the whole, so that running it gives the same circuit. What you do there does not change the "
     "whole; `write` and `save` keep it."},
    {"leave", "", 'B', NEEDS_DESIGN, 0, 0, TAKES_NOTHING, run_leave,
     "go back from a part to the whole design", ""},
    {"eval", "[PORT=VALUE]...", 0, NEEDS_CIRCUIT, 0, ANY_COUNT, TAKES_NOTHING, run_eval,
     "put values on the inputs and show them in the views",
     "As in `eval p=13 q=11`. A value is decimal, perhaps negative, or starts with 0x or 0b. A "
     "port that is left out keeps its last value, at first 0. `eval` alone takes the values off."},
    {"set", "[NAME [VALUE]]", 0, 0, 0, ANY_COUNT, TAKES_OPTION, run_set,
     "set an option, show one, or list them all",
     "A new value counts from the next step. `help NAME` describes an option."},
    {"verify", "", 'v', NEEDS_CIRCUIT, 0, 0, TAKES_NOTHING, run_verify,
     "check the best design against the specification",
     "The checker does not rely on the e-graph. It reports its proof as exhaustive, formal or "
     "sampled; the last means that it found neither a fault nor a proof."},
    {"synth", "", 0, NEEDS_CIRCUIT, 0, 0, TAKES_NOTHING, run_synth,
     "map the best design into cells, beside Yosys's own `*`",
     "ABC maps, buffers and sizes both in the library of the `liberty` option, or else in the OSU "
     "0.18 um cells of the package qflow-tech-osu018. It only measures: the design is unchanged. A design that is in cells already is shown as it is."},
    {"front", "", 0, NEEDS_CIRCUIT, 0, 0, TAKES_NOTHING, run_front,
     "list the designs that trade delay for area",
     "These are the finished designs seen so far that no other beats in both depth and gates; once the design is in cells, in both ps and area. "
     "`write FILE POINT` writes any of them."},
    {"write", "FILE [POINT]", 0, NEEDS_DESIGN, 1, 2, TAKES_FILE, run_write,
     "check the best design and write it",
     "The name chooses the format: BLIF (.blif), AIGER (.aig, .aag) or else Verilog. POINT is a "
     "number from `front`. Before the design has come down to gates, or with `map` to cells, it writes the one that the run will end with. Nothing is written if the check fails."},
    {"dot", "FILE [WHAT [DEPTH]]", 0, USES_NAMES, 1, 3, TAKES_FILE, run_dot,
     "export the e-graph, the circuit or the array",
     "FILE gets DOT, a picture by Graphviz (.svg, .png, .pdf) or the e-graph as egraph-serialize "
     "JSON (.json). It draws at most `dot-nodes` nodes of the e-graph, unless WHAT is `all`. A "
     "class or a bit as WHAT draws its cone, to DEPTH: `dot r4.svg r[4] 3`. `dot FILE circuit "
     "[BIT|all]` draws the best design, and `dot FILE.svg array` the dot diagram."},
    {"save", "FILE", 0, NEEDS_DESIGN, 1, 1, TAKES_FILE, run_save,
     "save the exploration, to resume it later",
     "FILE ends in .json. `optimult FILE` or `load FILE` resumes it, with its options, rules and "
     "history."},
    {"compare", "", 0, NEEDS_CIRCUIT, 0, 0, TAKES_NOTHING, run_compare,
     "set the classic architectures beside the optimiser's best",
     "Builds the design as a ripple array, as Wallace, Dadda and 4:2 trees, with Booth recoding "
     "and from left to right, each with four final adders, and lists stages, adders, gates and "
     "delays. The exploration is left as it is."},
    {"lesson", "[NAME|next|back|answer X|hint|...]", 0, 0, 0, ANY_COUNT, TAKES_LESSON, run_lesson,
     "list the lessons, or take one",
     "NAME is a number or a name from the list, or a lesson file. `lesson next`, `lesson back` and `lesson page N` "
     "turn the page, and `lesson again` sets it up afresh. `lesson answer X` answers its question, `lesson check` "
     "judges its task, `lesson hint` helps, and `lesson solution` plays one more step of the solution. Your own "
     "exploration comes back at the end, or with `lesson quit`."},
    {"mark", "LESSON [page N] [FILE...]", 0, 0, 1, ANY_COUNT, TAKES_LESSON, run_mark,
     "judge saved explorations against a lesson's tasks",
     "Each FILE is one that a student has saved; with none, the present exploration is judged. It is held "
     "against the task that starts as it does, and gets a line. The exit status is 1 unless all are solved."},
    {"source", "FILE", 0, 0, 1, 1, TAKES_FILE, run_source, "run the commands in a file",
     "It stops at the first error, and names its line."},
    {"help", "[WORD]", '?', 0, 0, ANY_COUNT, TAKES_COMMAND, run_help,
     "list the commands, or explain a word",
     "WORD is a command, an option, a view, a rule or any term that the screen uses, as in `help carry`, "
     "`help e-class` or `help p2q1`. `help words` lists the terms."},
    {"quit", "", 'q', 0, 0, 0, TAKES_NOTHING, run_quit, "leave the explorer, or end a script", ""},
};

uint32_t command_count(void) {
    return COUNT_OF(commands);
}

const command *command_at(uint32_t index) {
    assert(index < command_count());
    return &commands[index];
}

const command *command_named(const char *name, failure *error) {
    suggestion guess = {.typed = name};
    for (uint32_t index = 0; index < COUNT_OF(commands); index++) {
        if (strcmp(commands[index].name, name) == 0)
            return &commands[index];
        suggestion_consider(&guess, commands[index].name);
    }
    if (guess.nearest)
        failure_set(error, FAILURE_INPUT, "there is no command '%s'; did you mean '%s'?", name,
                    guess.nearest);
    else
        failure_set(error, FAILURE_INPUT, "there is no command '%.60s'; 'help' lists them", name);
    return NULL;
}

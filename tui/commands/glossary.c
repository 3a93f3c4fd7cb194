#include "tui/commands/glossary.h"

#include "engine/base/strings.h"

#include <ctype.h>
#include <strings.h>

static const glossary_entry entries[] = {
    {WORDS("e-graph", "egraph", "graph", "equality saturation"),
     "A store of many equal forms of one design. Rules only add to it, so no choice is final until the best form is extracted."},
    {WORDS("node", "e-node"),
     "One operator in the e-graph, such as an AND. Its operands are classes, so it stands for every choice among their nodes."},
    {WORDS("class", "e-class", "c#", "##"),
     "A set of nodes that are known to be equal. c57 is class 57. `view classes` lists them, and `view graph` draws them as boxes."},
    {WORDS("parent"), "A node that has the class as an operand."},
    {WORDS("term", "expression"),
     "An operator with its operands, written first in its brackets: (& a b) is a AND b."},
    {WORDS("operand", "children", "child"),
     "What an operator works on; also the two numbers of a product."},
    {WORDS("operator"),
     "What a node computes: a gate, an output of an adder, or arithmetic such as *, +, sum and row."},
    {WORDS("rule", "rewrite", "rewriting"),
     "A rule says that one pattern equals another. A rewrite is one use of it: the right side joins the class in which the left side was found."},
    {WORDS("pattern", "variable", "?a"),
     "A term with variables such as ?a, each of which stands for any class."},
    {WORDS("match"), "A place in the e-graph that has the shape of a rule's left side."},
    {WORDS("guard", "rejected", "if", "implies", "disjoint"),
     "A test after `if` in a rule, as in `if disjoint(?a, ?b)`: they are never both 1. Others are implies(?a, ?b), where ?b is 1 whenever ?a is, bit(?a), const(?a), later(?a, ?b) and comparisons. A match that fails it is counted as rejected."},
    {WORDS("fired", "fire"),
     "A rule fires when it adds something to the e-graph, or joins two classes."},
    {WORDS("no-op"), "A match whose right side the e-graph held already."},
    {WORDS("added", "new", "◆"),
     "Nodes that a rule put in the e-graph. Those of the last step are new, and are marked ◆; + marks their classes."},
    {WORDS("merge", "union"), "The joining of two classes that turn out to be equal."},
    {WORDS("ban", "banned", "scheduler"),
     "A rule with more matches than `match-limit` is left out for a few iterations, so that it does not crowd out the others."},
    {WORDS("dynamic"), "A built-in rule that is a search in C, not a pair of patterns."},
    {WORDS("sound", "unsound", "counterexample"),
     "A rule is sound if its two sides are equal for all values. One that is not is refused, with values that show it."},
    {WORDS("unchecked"),
     "A rule on operators that have no meaning as circuits, so that nothing can test it."},
    {WORDS("extraction", "extracted", "best", "best design", "★"),
     "The choice of one node from each class, which gives the best design in the e-graph. ★ marks what that design uses."},
    {WORDS("cost", "smallest", "smallest term"),
     "The operators and leaves in a term, written out as a tree. In plain mode the best term is the one with the fewest."},
    {WORDS("iteration"),
     "One step: every rule of the phase is matched and applied once, and the best design is extracted."},
    {WORDS("round", "restart", "restarted"),
     "The iterations on one e-graph. When it ends, the next round starts a small e-graph afresh from the best design."},
    {WORDS("phase"),
     "A part of the run with its own rules and cost. Phase 1 places adders until no sum is left, phase 2 rewrites gates, and with `map` phase 3 chooses library cells."},
    {WORDS("pre-pass", "phase 0"),
     "What some designs need before phase 1: wide products are divided, adders in gates are lifted to sums, or a large design is taken apart."},
    {WORDS("saturated", "saturation"), "No rule can add anything more to the e-graph."},
    {WORDS("settled", "settle"),
     "The round ended because its phase saw nothing more to gain. A signal settles when it has its final value."},
    {WORDS("stuck"),
     "The run ended with something other than gates left, as when a rule that it needs is off. `status` says what to try."},
    {WORDS("done"), "The run is over, and `write` gives its circuit."},
    {WORDS("paper"),
     "Wanna, Coward, Drane, Constantinides and Ercegovac, Multiplier Optimization via E-Graph Rewriting. The ruleset of that name has only its rules."},
    {WORDS("plain", "plain mode"),
     "With --plain the program is a bare e-graph, for any language: only your rules, and no phases or delays."},
    {WORDS("busiest", "busiest rule"), "The rule that fired most often in an iteration."},
    {WORDS("ready"),
     "In the rules view, a rule that runs in this phase but did not fire. In the array view, when the last bit of a column arrives."},
    {WORDS("waiting", "wrong-phase"), "The rule belongs to another phase than the present one."},
    {WORDS("off", "disabled"),
     "The rule does not run: the ruleset leaves it out, or `disable` has switched it off."},
    {WORDS("verdict", "look-ahead"),
     "The answer of `why`, about the very next step. Its look-ahead tries a few more on a copy, to find rules that would help."},
    {WORDS("will-fire"), "The rule has a match that the next step will rewrite."},
    {WORDS("no-match"), "Nothing in the e-graph has the shape of the rule's left side."},
    {WORDS("guard-failed"), "The rule has matches, but none passes its guard."},
    {WORDS("already-equal"), "Every match has its right side in its class already."},
    {WORDS("limit"),
     "A bound on nodes, iterations or memory, which ends a round; as a verdict, what keeps a rule with new matches from running."},
    {WORDS("breakpoint"), "A condition at which a run stops; `break` sets one."},
    {WORDS("values", "range"),
     "The least and the greatest number that a class can be. After `eval`, each signal shows its value for those inputs."},
    {WORDS("bit", "lsb", "msb"),
     "A binary digit. Bit k of a number is worth 2^k; the LSB is the least significant, and the MSB the most."},
    {WORDS("word"), "A number of several bits."},
    {WORDS("port", "input", "output", "r[#]", "p#", "q#", "p[#]", "q[#]", "r#", "p", "q", "r"),
     "A named input or output of the design. In the samples p and q are the factors and r is the result; p2 and r[4] are single bits."},
    {WORDS("multiplier", "umul", "smul", "umul#", "smul#", "product", "*"),
     "A circuit for p times q. umul8 is unsigned with 8-bit factors, and smul8 signed."},
    {WORDS("squarer", "square", "usqr", "ssqr", "usqr#", "ssqr#"),
     "A circuit for p times p. usqr6 is unsigned with 6 bits, and ssqr6 signed."},
    {WORDS("mac", "mac#"), "Multiply and add: p times q, plus a third number."},
    {WORDS("partial product", "p#q#", "p#p#", "~p#q#", "●", "○"),
     "The AND of one bit of each factor. p2q1 is p2 AND q1, and is worth 2^3. Where names do not fit it is ●, and ○ if it is inverted."},
    {WORDS("array", "and array", "dot", "dot diagram"),
     "All the bits that are still to be added, each in the column of its weight. A dot is one of them."},
    {WORDS("column", "weight"),
     "The bits in column k are each worth 2^k, so they may be added in any order."},
    {WORDS("height", "high", "tallest"), "The number of bits in the tallest column of the array."},
    {WORDS("row"), "A binary number, most significant bit first: (row a b) is 2a + b."},
    {WORDS("sum of rows"), "The array read as at school: shifted rows, to be added."},
    {WORDS("row of sums"),
     "The same array read by columns: each is added by itself, and carries into the next."},
    {WORDS("sum", "s#", "+", "total"),
     "An addition. Of an adder, the output that stays in its column: S3 is that of adder 3."},
    {WORDS("carry", "carries", "k#", "cout"),
     "The output of an adder that moves one column left, as it is worth twice as much. C3 is that of adder 3, and K3 the second carry of a wider compressor."},
    {WORDS("adder"),
     "A circuit that adds. In the array it takes a few bits of one column: see `help half adder` and `help full adder`; also `help final adder`."},
    {WORDS("half adder", "ha", "ha#", "ha-s", "ha-c"),
     "Adds two bits: the sum ha-s is their XOR and the carry ha-c their AND. It moves bits, and leaves as many as it took."},
    {WORDS("full adder", "fa", "fa#", "fa-s", "fa-c", "3:2"),
     "Adds three bits: the sum fa-s is their XOR and the carry fa-c their majority. It leaves one bit fewer than it took."},
    {WORDS("compressor", "cp", "cp#", "4-2", "4:2", "counter"),
     "Any circuit that replaces bits of one column by fewer of the same total. A 4:2 compressor takes five, one of them its neighbour's carry, and gives a sum and two carries."},
    {WORDS("triangle adder", "ta", "ta#"),
     "The paper's cell for a + b + 2c, where the three are partial products that share factors. It is a gate faster than two half adders."},
    {WORDS("p-adder", "pa", "pa#"),
     "The paper's cell that adds six partial products of three columns."},
    {WORDS("tree", "compressor tree", "carry-save"),
     "The adders that bring the array down to two rows. No carry travels along a row in it, which is what carry-save means."},
    {WORDS("stage"),
     "Adders that work side by side, none waiting for another. In a pipeline, the logic between two ranks of registers."},
    {WORDS("pinned", "pin", "mark", "marked", "◀", "within reach", "reach"),
     "An adder that you place, on dots that you have marked (◀), is pinned: the optimiser must keep it. The delay within reach is the least that phase 1 can still end on. Of a cell, a pin is an input or an output."},
    {WORDS("arrival", "arrives", "@", "@#"),
     "When a signal has its value, counted from the inputs. @4 means after 4 gates."},
    {WORDS("architecture", "classic", "optimiser", "full", "auto"),
     "A way to build a multiplier: an array, a tree and a final adder. The classic ones follow a fixed recipe; the optimiser, which is the full ruleset with its adder on auto, searches."},
    {WORDS("ripple-array"), "The simplest tree: it adds one more row at each stage."},
    {WORDS("wallace"),
     "A tree that turns every three rows into two at each stage, as early as it can."},
    {WORDS("dadda"),
     "A tree with as few stages as Wallace's, that places the fewest adders which reach the next height of 2, 3, 4, 6, 9, 13 and so on."},
    {WORDS("tree-4-2"), "A tree that turns every four rows into two at each stage."},
    {WORDS("booth", "radix-4", "digit", "d#p#", "d#sgn", "d#neg"), "Booth recoding reads one factor as digits from -2 to 2, which halves the rows. d1p3 is bit 3 of the row that digit 1 selects, d1sgn its sign, and d1neg the 1 that completes a negation. In a left-to-right array, a digit is a column that has left it: 0, 1 or 2."},
    {WORDS("left-to-right", "on-the-fly", "conversion"),
     "Ercegovac and Lang's multiplier adds its rows from the most significant down, and converts the digits that leave at the top on the fly, so the high half needs no adder."},
    {WORDS("q+1"),
     "In a left-to-right multiplier, Q is the digits so far as a binary number, and Q+1 what a carry from below would make it. Both are kept, so that a carry only selects."},
    {WORDS("baugh-wooley", "signed", "two's complement"),
     "In a signed number the top bit counts negatively. Baugh and Wooley's array adds the negative partial products inverted, with a few constant ones."},
    {WORDS("fold", "folded", "folding"),
     "In a square, p1p3 and p3p1 are one bit twice, and so one bit in the next column: that halves the array. Folding a constant is working out its value."},
    {WORDS("final adder", "final"), "The one real addition, of the two rows that the tree leaves."},
    {WORDS("ripple"),
     "A final adder in which the carry passes through every column in turn: the smallest, and the slowest."},
    {WORDS("prefix", "prefix adder", "generate", "propagate", "ling"),
     "A final adder that joins groups of columns in a tree. A group generates a carry if it makes one by itself, and propagates one if it would pass it on. Ling's form saves the first gate."},
    {WORDS("sklansky"),
     "A prefix adder of least depth with few gates, some of which drive very many others."},
    {WORDS("kogge-stone"),
     "A prefix adder of least depth in which no gate drives many others. It has the most gates."},
    {WORDS("brent-kung"), "The smallest prefix adder, with about twice the levels of Sklansky's."},
    {WORDS("trunc"), "(trunc w x) is the low w bits of x."},
    {WORDS("pick"), "(pick i x) is bit i of x."},
    {WORDS("neg"), "(neg w x) is minus x, in w bits."},
    {WORDS("shift", "<<"), "(<< x n) is x times 2^n."},
    {WORDS("gate", "g#", "n#"),
     "A two-input AND, OR or XOR. Inverters are not counted. g4 and n40 name gates that have no other name."},
    {WORDS("and", "&"), "1 if both operands are 1."},
    {WORDS("or", "|"), "1 if either operand is 1."},
    {WORDS("xor", "^"), "1 if exactly one operand is 1."},
    {WORDS("not", "inverter", "~", "estimate", "estimated"),
     "Before a signal, ~ is NOT: 1 for 0 and 0 for 1. Before a number it marks an estimate, for a bit that is still part of a sum."},
    {WORDS("depth", "deep", "level", "stage delay", "delay", "shallow"),
     "The most gates on any path from an input to an output. Once the design is in library cells, delay is in ps. Stage delay is that of a pipeline's slowest stage."},
    {WORDS("change", "now", "start"),
     "In the delay view, what the last step did to a bit's delay; beside it are that delay now and at the start."},
    {WORDS("critical path", "critical", "path"), "The longest path, which sets the delay."},
    {WORDS("cone"), "All the logic that one signal depends on."},
    {WORDS("named term", "t#"),
     "A part of the circuit view's equations that is shared or long. The names t1, t2 and so on change with the design."},
    {WORDS("circuit", "netlist", "design"),
     "What is being optimised. As a netlist it is a list of gates or cells, and of the wires between them."},
    {WORDS("specification", "source"),
     "What the design must compute: the Verilog, name or terms that were loaded."},
    {WORDS("proof", "proved", "exhaustive", "formal", "sampled"),
     "How a circuit was checked: on every input (exhaustive), by algebra and SAT (formal), or only on many inputs (sampled), which is no proof."},
    {WORDS("source check", "icarus", "verilator"),
     "A simulator runs your own Verilog, to show that it was read as you meant it."},
    {WORDS("yosys", "abc"),
     "Yosys is the open synthesis tool that reads your Verilog. `synth` sets its own circuit for * beside ours, both put into cells by its mapper, ABC."},
    {WORDS("point", "trade-off"),
     "A finished design that no other beats in both delay and size; `front` lists them."},
    {WORDS("part", "control logic", "control", "due", "same as"),
     "A product or a sum of a large design, optimised apart; all the rest is control logic. A part with time to spare is due at some depth, and is made small."},
    {WORDS("cell", "library", "osu018", "osu018_stdcells", "mapping", "mapped"),
     "A cell is a gate as a factory can make it, from a library that gives its area and timing; OSU018 is the one used by default. In the circuit view, a cell is an adder recognised among the gates."},
    {WORDS("nand", "nor", "xnor", "aoi", "oai", "inv", "buf", "buffer", "mux", "nand#x#", "nor#x#",
           "and#x#", "or#x#", "xor#x#", "xnor#x#", "aoi#x#", "oai#x#", "invx#", "bufx#", "mux#x#",
           "fax#", "hax#"),
     "Kinds of cell. NAND, NOR and XNOR are AND, OR and XOR inverted; AOI is AND-OR-invert and OAI OR-AND-invert; INV inverts, BUF only strengthens, and MUX selects. X2 is twice as strong as X1."},
    {WORDS("area"), "The room that the cells take, in the library's own unit."},
    {WORDS("ps", "picosecond"), "A picosecond: a millionth of a millionth of a second."},
    {WORDS("load", "ff", "sink", "drive", "fanout", "fan-out"),
     "The sinks of a signal are the pins that it drives. Their capacitance is its load, in femtofarads (fF): the more load, the slower."},
    {WORDS("slew", "edge", "↑", "↓"),
     "An edge is a signal rising (↑) or falling (↓), and its slew is how long that takes. A slow edge slows the next cell too. In the circuit view ↑ is the line above."},
    {WORDS("arc"), "A way through a cell, from one input pin to an output."},
    {WORDS("slack"), "How much later a signal could be before it delays the design."},
    {WORDS("net", "wire", "signal"), "What one output drives."},
    {WORDS("overload"), "A signal with more load, or a slower edge, than the library allows."},
    {WORDS("annealing", "anneal"),
     "Phase 3's search. It makes small random changes, and at first keeps some that are worse, so as not to stay in a poor design."},
    {WORDS("register", "flip-flop", "dffposx#", "clock", "tick", "clk", "cycle", "period"),
     "A register holds a bit from one tick of the clock to the next, which is a cycle. A flip-flop is the cell for that. The period cannot be shorter than the slowest stage."},
    {WORDS("pipeline", "rank", "rank#", "cut", "throughput"),
     "A pipeline is cut by ranks of registers. A result then takes a cycle for each rank, its latency, but the cycles are shorter and a new one starts in each."},
    {WORDS("set-up", "clock-to-output"),
     "What a flip-flop itself adds to a stage: its input must be there a little before the clock, and its output comes a little after."},
    {WORDS("behavioural", "held"),
     "A register that stays an `always` block, as no cell fits it; or that `retime` could not move."},
    {WORDS("task", "par", "hint", "solution"),
     "A lesson's task is judged by the engine after every move. Par is what the optimiser scores on it; i gives a hint, and S plays the solution."},
};

uint32_t glossary_count(void) {
    return COUNT_OF(entries);
}

const glossary_entry *glossary_at(uint32_t index) {
    assert(index < glossary_count());
    return &entries[index];
}

static int folded(char letter) {
    return letter == '-' ? ' ' : tolower((unsigned char)letter);
}

/* Returns what is left of `typed` after the word, or NULL if it does not begin with it. */
static const char *after_word(const char *typed, const char *word) {
    for (; *word; word++) {
        size_t digits = *word == '#' ? strspn(typed, "0123456789") : 0;
        if (!digits && folded(*typed) != folded(*word))
            return NULL;
        typed += GREATER(digits, 1);
    }
    return typed;
}

static const glossary_entry *find_with_ending(const char *typed, const char *ending) {
    for (const glossary_entry *entry = entries; entry < entries + COUNT_OF(entries); entry++)
        for (const char *const *word = entry->words; *word; word++) {
            const char *rest = after_word(typed, *word);
            if (rest && !strcasecmp(rest, ending))
                return entry;
        }
    return NULL;
}

const glossary_entry *glossary_find(const char *typed) {
    /* Only its case tells a carry from a class. */
    if (*typed == 'C' && isdigit((unsigned char)typed[1]))
        typed = "carry";
    const glossary_entry *found = find_with_ending(typed, "");
    found = found ? found : find_with_ending(typed, "s");
    return found ? found : find_with_ending(typed, "es");
}

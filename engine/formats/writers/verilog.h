/* The parts of a Verilog module that repeat a design's interface, and the gate-level writer. */
#pragma once

#include "engine/formats/writers/registers.h"
#include "engine/logic/netlist/netlist.h"

/* Appends everything from `module` to the semicolon after the ports, and declares the design's
 * other ports as signals. */
void verilog_print_ports(text *out, const design *target, const char *signed_mark);

/* Appends a name, escaped where it needs that. */
void verilog_print_name(text *out, const char *name);

/* Appends one bit of a port, escaped where its name needs it. */
void verilog_print_bit(text *out, const design *target, bool is_output, uint32_t bit);

/* A prefix that, followed by any number, is no port's name. The caller frees it. */
char *verilog_wire_prefix(const design *target);

/* Appends the whole module, with one wire per gate. */
void verilog_print_netlist(text *out, const netlist *circuit, const design *target,
                           register_style style);

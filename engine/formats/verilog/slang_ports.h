/* read_slang gives a module whose ports have lost their order and their signs. Its syntax tree has
 * both. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* Puts the ports of `module`, Yosys's JSON, in order, and gives each "signed" and "vector". `tree`
 * is the dump of `--dump-ast`. False unless the two have the same ports. */
bool slang_restore_ports(json_t *module, json_t *tree);

/* The handlers in the table of commands, by the file that has them. */
#pragma once

#include "tui/commands/command.h"

command_handler run_load, run_set, run_save, run_source, run_quit;
command_handler run_step, run_run, run_apply, run_back, run_goto;
command_handler run_place, run_unpin;
command_handler run_changes, run_matches;
command_handler run_parts, run_enter, run_leave;
command_handler run_status, run_history;
command_handler run_view, run_class, run_eval;
command_handler run_verify, run_front, run_write;
command_handler run_dot;
command_handler run_help;

command_handler run_rules, run_rule, run_enable, run_disable, run_reload;
command_handler run_why, run_explain, run_extract, run_find, run_break;

command_handler run_synth;

command_handler run_compare;
command_handler run_lesson, run_mark;

/* Appends the words that `lesson` takes beside a lesson's name. */
void lesson_verbs(string_list *out);

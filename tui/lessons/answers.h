/* Judges a student's answer by what it says, and not by how it is typed. */
#pragma once

#include <stdbool.h>

/* Case, spaces, hyphens between words and a last full stop do not count. A number may have commas
 * between its thousands, or up to twenty be a word; and it may stand among words, such as its unit.
 */
bool answers_agree(const char *given, const char *right);

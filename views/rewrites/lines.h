/* How the lists of rewrites, made and possible, write one of them. */
#pragma once

#include "views/common/figures.h"

/* The lines that each of `count` rewrites may take: more than one only if they are few. */
uint32_t lines_for_each(const canvas *page, uint32_t count);

/* The bytes that both sides of a rewrite may take on that many lines, from column `from`. */
uint32_t room_for_rewrite(const canvas *page, uint32_t from, uint32_t lines);

/* Writes "before → after" from the pen, on several lines if it is too long and `may_wrap`, and ends
 * the line. */
void draw_rewrite(canvas *page, const char *before, const char *after, bool may_wrap);

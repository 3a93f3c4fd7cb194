/* cmocka, with the headers that it needs first. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* The engine has a `fail` of its own. */
#undef fail
#undef fail_msg

/* Fails the test. The `abort` is never reached; it tells the analyser that the test ends here. */
#define fail_test(...)                                                                             \
    (print_error(__VA_ARGS__), print_error("\n"), _fail(__FILE__, __LINE__), abort())

/* An assertion that later lines may rely on, such as that a pointer is not NULL. */
#define require(condition) ((condition) ? (void)0 : fail_test("%s is false", #condition))

/* For an engine call that reports through `error`. */
#define require_success(call, error) ((call) ? (void)0 : fail_test("%s", (error).message))

#define assert_contains(string, part)                                                              \
    (strstr(string, part) ? (void)0 : fail_test("no \"%s\" in:\n%s", part, string))

#include "engine/base/failure.h"

/* The numbers that users know the phases by. */
enum { PHASE_DIVIDE, PHASE_ARRAYS, PHASE_GATES, PHASE_CELLS };

/* cmocka, with the headers that it needs first. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <glib.h>

/* The name of our own function for errors. */
#undef fail

#define TEST(name) static void name(void **state G_GNUC_UNUSED)

/* Checks a string that the caller would have to free, and frees it. NULL must match NULL. */
#define assert_takes(actual, expected)                                                             \
    do {                                                                                           \
        g_autofree char *taken = (actual);                                                         \
        const char *wanted = (expected);                                                           \
        assert_string_equal(taken != NULL ? taken : "(null)", wanted != NULL ? wanted : "(null)"); \
    } while (0)

/* Not every cmocka can compare doubles. NaN matches only NaN. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)

static inline void check_near(double actual, double expected, double tolerance, const char *file,
                              int line)
{
    if (isnan(expected) ? isnan(actual) : fabs(actual - expected) <= tolerance)
        return;
    print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
    _fail(file, line);
}

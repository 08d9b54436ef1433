WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wno-format-nonliteral \
	-Wstrict-prototypes -Wmissing-prototypes -Wdouble-promotion -Wundef -Wvla -Wwrite-strings

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src $(DEPS_INCLUDES)
# Without contraction, scores and so ties come out the same on every processor. Hidden symbols
# cannot stand in for a library's own: iniparser too has a dictionary_hash().
AM_CFLAGS = -std=c11 -ffp-contract=off -fvisibility=hidden $(WARNINGS) $(WERROR)
LDADD = libhornview.a $(DEPS_LIBS) $(MYSQL_LIBS)

bin_PROGRAMS = hornview
noinst_LIBRARIES = libhornview.a

include src/sources.am

SHIPPED_SQL = sql/bookkeeping.sql sql/refresh.sql sql/prelude.pl
nodist_libhornview_a_SOURCES = shipped.c
CLEANFILES = shipped.c

shipped.c: $(SHIPPED_SQL) build-aux/embed-sql
	$(AM_V_GEN)(cd $(srcdir) && build-aux/embed-sql $(SHIPPED_SQL)) > $@.tmp && mv $@.tmp $@

EXTRA_DIST = README.md $(SHIPPED_SQL) build-aux/embed-sql

UNIT_TESTS = tests/unit/base tests/unit/logic tests/unit/format tests/unit/cover tests/unit/specific
check_PROGRAMS = $(UNIT_TESTS)
TESTS = $(UNIT_TESTS)
tests_unit_base_SOURCES = tests/unit/test_base.c tests/unit/unit.h
tests_unit_logic_SOURCES = tests/unit/test_logic.c tests/unit/clauses.c tests/unit/clauses.h
tests_unit_format_SOURCES = tests/unit/test_format.c tests/unit/clauses.c
tests_unit_cover_SOURCES = tests/unit/test_cover.c
tests_unit_specific_SOURCES = tests/unit/test_specific.c tests/unit/clauses.c
tests_unit_specific_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_base_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_logic_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_format_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_cover_LDADD = $(LDADD) $(CMOCKA_LIBS)

check_PROGRAMS += bench/stream bench/one_by_one

bench: hornview bench/stream bench/one_by_one
	$(srcdir)/bench/run . $(BENCH)

check-programs: $(check_PROGRAMS)

.PHONY: bench check-programs

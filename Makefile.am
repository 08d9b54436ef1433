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
CLEANFILES = shipped.c hornview.1

shipped.c: $(SHIPPED_SQL) build-aux/embed-sql
	$(AM_V_GEN)(cd $(srcdir) && build-aux/embed-sql $(SHIPPED_SQL)) > $@.tmp && mv $@.tmp $@

man1_MANS = hornview.1
hornview.1: hornview$(EXEEXT) build-aux/make-man
	$(AM_V_GEN)$(srcdir)/build-aux/make-man ./hornview$(EXEEXT) $(VERSION) > $@.tmp && mv $@.tmp $@

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/hornview
nobase_dist_pkgdata_DATA = conf/hornview.ini conf/thesis.ini $(SHIPPED_SQL)
nobase_dist_doc_DATA = README.md docs/architecture.md docs/benchmarks.md docs/churn.md \
	docs/conditions.md docs/configuration.md docs/figures.md docs/time.md \
	docs/discovery.md docs/loading.md docs/operations.md docs/publishing.md docs/report.png \
	docs/rules.md docs/strategies.md docs/tables.md docs/task-format.md docs/walk-through.md \
	docs/helpers.md docs/joins.md docs/other-learners.md docs/glossary.md \
	docs/reading-rules.md docs/report.md docs/troubleshooting.md examples/chess/README.md \
	examples/chess/positions.py \
	examples/chess/zero.task \
	examples/family/family.facts \
	examples/family/kin.rules \
	examples/family/mother.examples \
	examples/family/mother.task \
	examples/loading/more_sales.csv \
	examples/loading/sales.csv
shopdir = $(docdir)/examples/shop
dist_shop_SCRIPTS = examples/shop/pantry.py examples/shop/shop.py
billingdir = $(docdir)/examples/billing
dist_billing_SCRIPTS = examples/billing/billing.py

EXTRA_DIST = LICENSE debian build-aux/embed-sql build-aux/make-man

UNIT_TESTS = tests/unit/base tests/unit/logic tests/unit/format tests/unit/cover tests/unit/specific \
	tests/unit/fit tests/unit/learn tests/unit/models tests/unit/schema tests/unit/sqlgen tests/unit/table
check_PROGRAMS = $(UNIT_TESTS)
TESTS = $(UNIT_TESTS)
tests_unit_base_SOURCES = tests/unit/test_base.c tests/unit/unit.h
tests_unit_logic_SOURCES = tests/unit/test_logic.c tests/unit/clauses.c tests/unit/clauses.h
tests_unit_format_SOURCES = tests/unit/test_format.c tests/unit/clauses.c
tests_unit_cover_SOURCES = tests/unit/test_cover.c
tests_unit_specific_SOURCES = tests/unit/test_specific.c tests/unit/clauses.c
tests_unit_learn_SOURCES = tests/unit/test_learn.c
tests_unit_fit_SOURCES = tests/unit/test_fit.c
tests_unit_models_SOURCES = tests/unit/test_models.c
tests_unit_schema_SOURCES = tests/unit/test_schema.c tests/unit/database.c tests/unit/database.h
tests_unit_sqlgen_SOURCES = tests/unit/test_sqlgen.c tests/unit/database.c
tests_unit_table_SOURCES = tests/unit/test_table.c tests/unit/database.c
tests_unit_specific_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_learn_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_base_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_logic_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_format_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_cover_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_fit_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_models_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_schema_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_sqlgen_LDADD = $(LDADD) $(CMOCKA_LIBS)
tests_unit_table_LDADD = $(LDADD) $(CMOCKA_LIBS)

check_PROGRAMS += bench/stream bench/one_by_one

bench: hornview bench/stream bench/one_by_one
	$(srcdir)/bench/run . $(BENCH)

check-programs: $(check_PROGRAMS)

.PHONY: bench check-programs

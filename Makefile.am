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

SHIPPED_SQL = sql/bookkeeping.sql sql/refresh.sql
nodist_libhornview_a_SOURCES = shipped.c
CLEANFILES = shipped.c

shipped.c: $(SHIPPED_SQL) build-aux/embed-sql
	$(AM_V_GEN)(cd $(srcdir) && build-aux/embed-sql $(SHIPPED_SQL)) > $@.tmp && mv $@.tmp $@

EXTRA_DIST = README.md $(SHIPPED_SQL) build-aux/embed-sql

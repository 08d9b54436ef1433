AC_INIT([hornview], [0.1.0])
AC_CONFIG_SRCDIR([src/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux/autotools])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
: "${ARFLAGS=cr}" "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
AC_PROG_RANLIB
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG

PKG_CHECK_MODULES([DEPS], [glib-2.0 >= 2.68 jansson >= 2.11 odbc zlib])
PKG_CHECK_MODULES([MYSQL], [mysqlclient], [], [PKG_CHECK_MODULES([MYSQL], [libmariadb])])
PKG_CHECK_MODULES([CRYPTO], [libcrypto],
    [AC_DEFINE([HAVE_LIBCRYPTO], [1], [Define to read login paths with OpenSSL's libcrypto.])
     LIBS="$CRYPTO_LIBS $LIBS"],
    [AC_MSG_WARN([without libcrypto, --login-path will be refused])])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([without cmocka, 'make check' will fail])])
AC_SEARCH_LIBS([log2], [m])
AC_SEARCH_LIBS([pthread_mutex_lock], [pthread])
AC_SEARCH_LIBS([csv_init], [csv], [], [AC_MSG_ERROR([libcsv is missing])])
AC_SEARCH_LIBS([iniparser_load], [iniparser], [], [AC_MSG_ERROR([iniparser is missing])])
AC_CHECK_HEADERS([iniparser/iniparser.h])

# Warnings are for our code, so the libraries' headers count as the system's.
AC_SUBST([DEPS_INCLUDES], [$(echo " $DEPS_CFLAGS $MYSQL_CFLAGS $CRYPTO_CFLAGS" | sed 's/ -I/ -isystem /g')])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

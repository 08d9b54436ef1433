/* The files of sql/, which the build compiles in. Each is an array of lines that ends in NULL. */
#pragma once

extern const char *const shipped_bookkeeping[];
extern const char *const shipped_refresh[];
extern const char *const shipped_prelude[];

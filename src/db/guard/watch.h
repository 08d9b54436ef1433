/* A thread that cancels running statements: all after a signal, and any that is past its time. */
#pragma once

#include "db/db.h"

typedef struct Watch Watch;

Watch *watch_new(void);
/* To be called before its connections close. */
void watch_free(Watch *watch);
void watch_add(Watch *watch, Db *db);

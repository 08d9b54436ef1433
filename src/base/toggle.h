/* A switch that can also be left open. */
#pragma once

typedef enum { TOGGLE_UNSET, TOGGLE_ON, TOGGLE_OFF } Toggle;

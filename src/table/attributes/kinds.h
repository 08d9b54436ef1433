/* The kinds of attribute. Each is defined in the file of its name. */
#pragma once

#include "table/attributes/attribute.h"

/* clang-format off */
#define FOR_EACH_ATTRIBUTE_KIND(X) \
    X(ATTRIBUTE_VALUE) \
    X(ATTRIBUTE_AGGREGATE) \
    X(ATTRIBUTE_COMPARISON) \
    X(ATTRIBUTE_SHARE) \
    X(ATTRIBUTE_GIVEN) \
    X(ATTRIBUTE_QUORUM)
/* clang-format on */

#define DECLARE_ATTRIBUTE_KIND(name) extern const AttributeKind name;
FOR_EACH_ATTRIBUTE_KIND(DECLARE_ATTRIBUTE_KIND)

/* Ends with NULL. */
extern const AttributeKind *const ATTRIBUTE_KINDS[];

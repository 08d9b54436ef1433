#include "table/attributes/kinds.h"

#define ADDRESS_OF(kind) &(kind),
const AttributeKind *const ATTRIBUTE_KINDS[] = {FOR_EACH_ATTRIBUTE_KIND(ADDRESS_OF) NULL};

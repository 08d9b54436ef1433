#include "db/connection.h"

const char *db_ssl_mode_name(guint mode)
{
    static const char *const names[] = {"",          "DISABLED",        "PREFERRED", "REQUIRED",
                                        "VERIFY_CA", "VERIFY_IDENTITY", NULL};
    return names[mode];
}

gboolean db_has_authority(const DbConfig *config)
{
    return config->ssl_ca != NULL || config->ssl_capath != NULL;
}

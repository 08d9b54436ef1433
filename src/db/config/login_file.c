/* The file has four unused bytes, a key of twenty, and then each line as a little-endian length and
 * so many bytes of AES-128 in ECB mode. */
#include "config.h"

#include "db/config/login_file.h"

#include <string.h>

#ifdef HAVE_LIBCRYPTO
#include <openssl/evp.h>
#endif

char *login_file_path(void)
{
    const char *chosen = g_getenv("MYSQL_TEST_LOGIN_FILE");
    return chosen != NULL ? g_strdup(chosen)
                          : g_build_filename(g_get_home_dir(), ".mylogin.cnf", NULL);
}

#ifdef HAVE_LIBCRYPTO
enum { KEY_START = 4, KEY_END = 24, AES_BYTES = 16 };

static gboolean decrypt_line(const guchar *key, const guchar *line, guint32 length, GString *text)
{
    g_autofree guchar *plain = g_malloc((gsize)length + AES_BYTES);
    int body = 0;
    int tail = 0;
    EVP_CIPHER_CTX *cipher = EVP_CIPHER_CTX_new();
    const gboolean ok = cipher != NULL &&
                        EVP_DecryptInit_ex(cipher, EVP_aes_128_ecb(), NULL, key, NULL) == 1 &&
                        EVP_DecryptUpdate(cipher, plain, &body, line, (int)length) == 1 &&
                        EVP_DecryptFinal_ex(cipher, plain + body, &tail) == 1;
    EVP_CIPHER_CTX_free(cipher);
    if (ok)
        g_string_append_len(text, (const char *)plain, body + tail);
    return ok;
}

static gboolean decrypt(const guchar *bytes, gsize size, GString *text)
{
    if (size < KEY_END || size > G_MAXINT)
        return FALSE;
    guchar key[AES_BYTES] = {0};
    for (gsize i = KEY_START; i < KEY_END; i++)
        key[(i - KEY_START) % AES_BYTES] ^= bytes[i];
    guint32 length = 0;
    gsize at = KEY_END;
    for (; size - at >= sizeof length; at += length) {
        memcpy(&length, bytes + at, sizeof length);
        length = GUINT32_FROM_LE(length);
        at += sizeof length;
        if (length > size - at || !decrypt_line(key, bytes + at, length, text))
            return FALSE;
    }
    return at == size;
}

char *login_file_decode(const char *path, GError **error)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_autoptr(GString) text = g_string_new(NULL);
    if (!g_file_get_contents(path, &bytes, &size, NULL))
        fail(error, ERROR_INPUT, "%s: cannot read this file of login paths", path);
    else if (!decrypt((const guchar *)bytes, size, text))
        fail(error, ERROR_INPUT, "%s: this file of login paths is damaged", path);
    else
        return g_strdup(text->str);
    error_advise(error, "'mysql_config_editor set' writes it");
    return NULL;
}
#else
char *login_file_decode(const char *path, GError **error)
{
    fail(error, ERROR_INPUT, "%s: --login-path needs a hornview that is built with libcrypto",
         path);
    error_advise(error, "put the login in a file for --defaults-extra-file");
    return NULL;
}
#endif

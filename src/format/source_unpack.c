#include "format/source_unpack.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

enum { BLOCK = 32 * 1024, SNIFFED_BYTES = 4096, GZIP_WINDOW = MAX_WBITS + 16 };

static const char GZIP_MAGIC[] = "\x1F\x8B\x08";
static const char ZIP_MAGIC[] = "PK\x03\x04";
static const char EXPORT_SHEET[] =
    "save each sheet as CSV (File > Save As > CSV UTF-8), or run: soffice --convert-to csv FILE";
static const char EXPORT_TABLE[] = "export the table as CSV with the program that wrote it";
static const char UNPACK[] = "unpack it, and load the files in it; only gzip is read as it is";

typedef struct {
    gsize offset;
    const char *magic;  /* the bytes there */
    const char *inside; /* further text among the first bytes, or NULL */
    const char *name;
    const char *advice;
} Signature;

/* The first that matches is taken. */
static const Signature SIGNATURES[] = {
    {0, ZIP_MAGIC, "opendocument.spreadsheet", "an OpenDocument workbook (ods)", EXPORT_SHEET},
    {0, ZIP_MAGIC, "word/", "a Word document", "copy its table into a sheet, and save that as CSV"},
    {0, ZIP_MAGIC, "xl/", "an Excel workbook (xlsx)", EXPORT_SHEET},
    {0, ZIP_MAGIC, "[Content_Types].xml", "an Excel workbook (xlsx) or a like document",
     EXPORT_SHEET},
    {0, ZIP_MAGIC, "docProps/", "an Excel workbook (xlsx) or a like document", EXPORT_SHEET},
    {0, ZIP_MAGIC, ".iwa", "a Numbers workbook", "export each table with File > Export To > CSV"},
    {0, ZIP_MAGIC, NULL, "a zip archive", UNPACK},
    {0, "\xD0\xCF\x11\xE0", NULL, "an Excel workbook (xls) or a like document", EXPORT_SHEET},
    {257, "ustar", NULL, "a tar archive", UNPACK},
    {0, GZIP_MAGIC, NULL, "a file that gzip has compressed twice", "run gunzip on it once"},
    {0, "BZh", "1AY&SY", "a bzip2 file", "pipe it in: bzcat FILE | hornview load --as TABLE -"},
    {0, "\3757zXZ", NULL, "an xz file", "pipe it in: xzcat FILE | hornview load --as TABLE -"},
    {0, "\x28\xB5\x2F\xFD", NULL, "a zstd file",
     "pipe it in: zstdcat FILE | hornview load --as TABLE -"},
    {0, "\x04\x22\x4D\x18", NULL, "an lz4 file", UNPACK},
    {0, "\x1F\x9D", NULL, "a compressed (.Z) file", UNPACK},
    {0, "7z\xBC\xAF", NULL, "a 7-Zip archive", UNPACK},
    {0, "Rar!\x1A", NULL, "a RAR archive", UNPACK},
    {0, "SQLite format 3", NULL, "a SQLite database", "it needs no loading: use --sqlite FILE"},
    {0, "PGDMP\x01", NULL, "a PostgreSQL dump", "restore it with pg_restore"},
    {4, "Standard Jet DB", NULL, "an Access database", EXPORT_TABLE},
    {4, "Standard ACE DB", NULL, "an Access database", EXPORT_TABLE},
    {0, "PAR1\x15", NULL, "a Parquet file", EXPORT_TABLE},
    {0, "ARROW1", "\xFF\xFF", "an Arrow file", EXPORT_TABLE},
    {0, "Obj\x01", NULL, "an Avro file", EXPORT_TABLE},
    {0, "\x89HDF", NULL, "an HDF5 file", EXPORT_TABLE},
    {0, "$FL2@(#)", NULL, "an SPSS file", EXPORT_TABLE},
    {0, "<stata_dta>", NULL, "a Stata file", EXPORT_TABLE},
    {0, "%PDF-1.", NULL, "a PDF document", EXPORT_TABLE},
    {0, "%PDF-2.", NULL, "a PDF document", EXPORT_TABLE},
};

typedef struct {
    char bytes[SNIFFED_BYTES];
    gsize length;
} Start;

static void read_start(FILE *file, Start *start)
{
    rewind(file);
    start->length = fread(start->bytes, 1, sizeof start->bytes, file);
    rewind(file);
}

static gboolean has_at(const Start *start, gsize offset, const char *magic)
{
    return start->length >= offset + strlen(magic) &&
           memcmp(start->bytes + offset, magic, strlen(magic)) == 0;
}

static gboolean check_signatures(const Start *start, Place place, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(SIGNATURES); i++) {
        const Signature *format = &SIGNATURES[i];
        if (has_at(start, format->offset, format->magic) &&
            (format->inside == NULL ||
             memmem(start->bytes, start->length, format->inside, strlen(format->inside)) != NULL)) {
            fail_at(error, place, "this is %s, not a text file", format->name);
            return error_advise(error, "%s", format->advice);
        }
    }
    return TRUE;
}

/* Returns zlib's last status, which is Z_STREAM_END if all went well. A file may be several gzip
 * files in a row, and may be padded with zeros. */
static int inflate_all(z_stream *stream, FILE *in, FILE *out)
{
    guchar packed[BLOCK];
    guchar plain[BLOCK];
    int status = Z_OK;
    while (status == Z_OK || status == Z_STREAM_END) {
        if (stream->avail_in == 0) {
            stream->next_in = packed;
            stream->avail_in = (uInt)fread(packed, 1, sizeof packed, in);
        }
        if (status == Z_STREAM_END && stream->avail_in == 0)
            break;
        if (status == Z_STREAM_END && *stream->next_in == 0) {
            stream->next_in++;
            stream->avail_in--;
            continue;
        }
        if (status == Z_STREAM_END)
            inflateReset(stream);
        stream->next_out = plain;
        stream->avail_out = sizeof plain;
        status = inflate(stream, Z_NO_FLUSH);
        const gsize length = sizeof plain - stream->avail_out;
        if (fwrite(plain, 1, length, out) != length)
            status = Z_ERRNO;
    }
    stream->next_in = stream->next_out = NULL;
    return ferror(in) || fflush(out) != 0 ? Z_ERRNO : status;
}

static gboolean gunzip(FILE **file, Place place, GError **error)
{
    FILE *copy = tmpfile();
    if (copy == NULL)
        return fail_at(error, place, "cannot unpack it: %s", g_strerror(errno));
    z_stream stream = {0};
    int status = inflateInit2(&stream, GZIP_WINDOW);
    if (status == Z_OK)
        status = inflate_all(&stream, *file, copy);
    if (status == Z_ERRNO)
        fail_at(error, place, "cannot unpack it: %s", g_strerror(errno));
    else if (status == Z_BUF_ERROR)
        fail_at(error, place, "this gzip file is cut short");
    else if (status != Z_STREAM_END)
        fail_at(error, place, "this gzip file is damaged: %s",
                stream.msg != NULL ? stream.msg : zError(status));
    inflateEnd(&stream);
    (void)fclose(*file);
    *file = copy;
    return status == Z_STREAM_END;
}

gboolean source_unpack(FILE **file, const char *path, GError **error)
{
    const Place place = {path, 0, 0};
    Start start;
    read_start(*file, &start);
    if (has_at(&start, 0, GZIP_MAGIC)) {
        if (!gunzip(file, place, error))
            return FALSE;
        read_start(*file, &start);
    }
    return check_signatures(&start, place, error);
}

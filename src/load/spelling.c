#include "load/spelling.h"

#include <string.h>

#include "base/names.h"

static const char *column_name(const Destination *destination, guint position)
{
    return destination->header != NULL ? destination->header->pdata[position]
                                       : name_make("arg%u", position + 1);
}

/* A set of Spellings: those that the options allow, and that read the whole column. */
static guint fitting(const LoadSettings *settings, const Profile *profile)
{
    static const guint numbers[] = {1U << SPELLED_POINT | 1U << SPELLED_COMMA, 1U << SPELLED_POINT,
                                    1U << SPELLED_COMMA};
    static const guint dates[] = {1U << SPELLED_YMD | 1U << SPELLED_DMY | 1U << SPELLED_MDY,
                                  1U << SPELLED_YMD, 1U << SPELLED_DMY, 1U << SPELLED_MDY, 0};
    guint set = 0;
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++)
        set |= (guint)profile_fits(profile, spelling) << spelling;
    return set & (numbers[settings->decimal] | dates[settings->date_order]);
}

static gboolean is_single(guint set)
{
    return (set & (set - 1)) == 0;
}

/* Narrows a choice by the columns that have none. */
static guint narrowed(const LoadPlan *plan, const Destination *destination, guint set)
{
    guint shown = 0;
    for (guint i = 0; i < destination->arity; i++) {
        const guint other = fitting(plan->settings, &destination->profiles[i]);
        shown |= is_single(other) ? other & set : 0;
    }
    return shown != 0 ? shown : set;
}

static gboolean fail_doubt(const Profile *profile, const char *name, guint set, GError **error)
{
    if (set & 1U << SPELLED_POINT) {
        fail_at(error, profile->doubt.place,
                "in column %s, '%s' may have a decimal mark or a thousands separator", name,
                profile->doubt.text);
        return error_advise(error, "say which with --decimal point or --decimal comma");
    }
    fail_at(error, profile->doubt.place,
            "in column %s, '%s' does not show which is the day and which the month%s", name,
            profile->doubt.text, spelling_lacks_century(profile->doubt.text) ? " or the year" : "");
    return error_advise(
        error,
        "say which with --date-order dmy, mdy or ymd, or keep them as text with --date-order none");
}

/* Whether a value such as 1.234 or $1,234 is taken to have a decimal point without asking. */
static gboolean assumes_point(const Destination *destination, const Profile *profile)
{
    static const char *const point_currencies[] = {"$",   "US$",    "USD",    "\u00A3",
                                                   "GBP", "\u00A5", "\u20B9", NULL};
    const char *unit = profile->as[SPELLED_POINT].unit;
    if (*unit != '\0' && *unit != '%')
        return !destination->has_semicolons && g_strv_contains(point_currencies, unit);
    /* Only where semicolons part the fields is a point likely to group thousands. */
    return !destination->has_semicolons && strchr(profile->doubt.text, '.') != NULL;
}

static gboolean is_kept_as_text(const LoadPlan *plan, const Destination *destination,
                                const char *name)
{
    const Column *column = plan->settings->append && destination->existing != NULL
                               ? table_column(destination->existing, name, NULL)
                               : NULL;
    return column != NULL && column_kind(column) == KIND_TEXT;
}

gboolean load_spelling_settle(const LoadPlan *plan, const Destination *destination, GError **error)
{
    static const char *const readings[N_SPELLINGS] = {[SPELLED_COMMA] = "with decimal commas",
                                                      [SPELLED_DMY] = "with the day first",
                                                      [SPELLED_MDY] = "with the month first"};
    for (guint i = 0; i < destination->arity; i++) {
        Profile *profile = &destination->profiles[i];
        const char *name = column_name(destination, i);
        guint set = fitting(plan->settings, profile);
        if (!is_single(set) && profile->doubt.text != NULL) {
            set = narrowed(plan, destination, set);
            if (!is_single(set) && (set & 1U << SPELLED_POINT) &&
                assumes_point(destination, profile)) {
                set = 1U << SPELLED_POINT;
                if (strchr(profile->doubt.text, '.') != NULL)
                    note(plan->store->notes, NOTE_INFO,
                         "column %s: '%s' is read with a decimal point (see --decimal)", name,
                         profile->doubt.text);
            }
            if (!is_single(set) && is_kept_as_text(plan, destination, name))
                set = 0;
            if (!is_single(set))
                return fail_doubt(profile, name, set, error);
        }
        profile->spelling = set != 0 ? (Spelling)g_bit_nth_lsf(set, -1) : N_SPELLINGS;
        if (set != 0 && readings[profile->spelling] != NULL)
            note(plan->store->notes, NOTE_INFO, "column %s is read %s", name,
                 readings[profile->spelling]);
    }
    return TRUE;
}

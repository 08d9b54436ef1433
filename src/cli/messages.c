#include "cli/messages.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/terminal.h"

static const char ERASE_LINE[] = "\r\033[K";

void messages_init(Messages *messages, const gboolean *quiet)
{
    *messages = (Messages){.quiet = quiet,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .ended = PTHREAD_COND_INITIALIZER,
                           .start = g_get_monotonic_time()};
}

/* A line that wrapped could not be erased, so it is cut to the window. */
static void draw_progress(const Messages *messages)
{
    if (messages->progress == NULL)
        return;
    struct winsize window = {0};
    const int width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0
                          ? MIN(window.ws_col, LINE_WIDTH)
                          : LINE_WIDTH;
    const long long seconds = (g_get_monotonic_time() - messages->start) / G_USEC_PER_SEC;
    g_autofree char *line =
        g_strdup_printf("[%lld:%02lld] %s", seconds / 60, seconds % 60, messages->progress);
    while (*line != '\0' && terminal_width(line) >= width)
        *g_utf8_offset_to_pointer(line, MIN(g_utf8_strlen(line, -1), 2L * width) - 1) = '\0';
    fprintf(stderr, "%s%s", ERASE_LINE, line);
}

static void *keep_time(void *data)
{
    Messages *messages = data;
    pthread_mutex_lock(&messages->lock);
    while (messages->progress != NULL) {
        const struct timespec next_second = {.tv_sec = g_get_real_time() / G_USEC_PER_SEC + 1};
        pthread_cond_timedwait(&messages->ended, &messages->lock, &next_second);
        draw_progress(messages);
    }
    pthread_mutex_unlock(&messages->lock);
    return NULL;
}

static void show_on_terminal(Messages *messages, NoteLevel level, const char *lead,
                             const char *text)
{
    g_autofree char *shown = terminal_escape(text, level != NOTE_PROGRESS);
    pthread_mutex_lock(&messages->lock);
    if (level == NOTE_PROGRESS) {
        g_free(messages->progress);
        messages->progress = g_steal_pointer(&shown);
        if (!messages->has_clock)
            messages->has_clock = pthread_create(&messages->clock, NULL, keep_time, messages) == 0;
    } else {
        fputs(messages->progress != NULL ? ERASE_LINE : "", stderr);
        terminal_write(stderr, level == NOTE_WARNING ? TONE_WARNING : TONE_PLAIN, lead, 2, shown);
    }
    draw_progress(messages);
    pthread_mutex_unlock(&messages->lock);
}

void messages_show(NoteLevel level, const char *text, void *messages)
{
    static const char *const LEADS[] = {
        [NOTE_PROGRESS] = "", [NOTE_INFO] = "note: ", [NOTE_WARNING] = "hornview: warning: "};
    if (level != NOTE_WARNING && *((Messages *)messages)->quiet)
        return;
    if (terminal_is_capable(stderr))
        show_on_terminal(messages, level, LEADS[level], text);
    else
        fprintf(stderr, "%s%s\n", LEADS[level], text);
}

void messages_end_progress(Messages *messages)
{
    pthread_mutex_lock(&messages->lock);
    fputs(messages->progress != NULL ? ERASE_LINE : "", stderr);
    g_clear_pointer(&messages->progress, g_free);
    pthread_cond_signal(&messages->ended);
    pthread_mutex_unlock(&messages->lock);
    if (messages->has_clock)
        pthread_join(messages->clock, NULL);
    messages->has_clock = FALSE;
}

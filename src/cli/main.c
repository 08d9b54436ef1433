/* Parses the arguments, runs the command, prints its result and picks the exit status. */
#include <errno.h>

#include "base/document.h"
#include "config.h"
#include "format/output.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif
#include <signal.h>

#include "base/interrupt.h"
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/messages.h"

enum { HEAP_STEP = 32 * 1024 * 1024 };

static ExitStatus report(const GError *error)
{
    static const ExitStatus statuses[] = {
        [ERROR_FAILED] = EXIT_FAILED,    [ERROR_INPUT] = EXIT_BAD_INPUT,
        [ERROR_ACCESS] = EXIT_NO_ACCESS, [ERROR_CONNECT] = EXIT_NO_ACCESS,
        [ERROR_TLS] = EXIT_NO_ACCESS,    [ERROR_NO_TLS] = EXIT_NO_ACCESS,
        [ERROR_MEMORY] = EXIT_FAILED,    [ERROR_LOST] = EXIT_FAILED,
        [ERROR_TIMEOUT] = EXIT_FAILED,   [ERROR_INTERRUPTED] = EXIT_INTERRUPTED,
    };
    fprintf(stderr, "hornview: %s\n", error->message);
    return statuses[error->code];
}

static ExitStatus execute(const Arguments *arguments, const Notes *notes)
{
    const Command *command = arguments->command;
    g_autoptr(GError) error = NULL;
    interrupt_install();
    json_auto_t *result = command->run(&arguments->settings, arguments->operands, notes, &error);
    messages_end_progress(notes->data);
    if (result == NULL && error == NULL) /* Jansson takes nothing else */
        fail(&error, ERROR_FAILED, "the result holds text that is not UTF-8");
    if (result == NULL)
        return report(error);
    const gboolean as_json = arguments->settings.format == OUTPUT_JSON;
    g_autofree char *json =
        as_json ? json_dumps(result, JSON_INDENT(2) | JSON_REAL_PRECISION(DOCUMENT_DIGITS)) : NULL;
    g_autofree char *text =
        as_json ? g_strconcat(json, "\n", NULL) : g_strdup(document_text(result, "document"));
    const char *output = command->groups & GROUP_DOCUMENT ? arguments->settings.output : NULL;
    if (output != NULL &&
        !(output_check(output, NULL, &error) && output_write(output, text, &error)))
        return report(error);
    if (output == NULL)
        fputs(text, stdout);
    if (!as_json && command->print != NULL)
        command->print(result);
    return command->conclude != NULL ? command->conclude(result) : EXIT_DONE;
}

static ExitStatus dispatch(int argc, char **argv)
{
    Arguments arguments = {0};
    Messages messages;
    messages_init(&messages, &arguments.settings.quiet);
    const Notes notes = {messages_show, &messages};
    g_autoptr(GError) error = NULL;
    if (!arguments_parse(argc, argv, &arguments, &notes, &error))
        return report(error);
    if (arguments.version)
        puts(PACKAGE_STRING);
    else if (arguments.command == NULL)
        help_print_overview(arguments.help ? stdout : stderr);
    else if (arguments.help)
        help_print_command(arguments.command);
    else
        return execute(&arguments, &notes);
    return arguments.help || arguments.version ? EXIT_DONE : EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    /* A closed pipe or socket is an error to report, not a reason to die in mid-write. */
    signal(SIGPIPE, SIG_IGN);
#ifdef M_TOP_PAD
    /* The search makes many small objects, and by default a thread's heap grows a page at a time.
     */
    mallopt(M_TOP_PAD, HEAP_STEP);
#endif
    const ExitStatus status = dispatch(argc, argv);
    if ((fflush(stdout) == 0 && !ferror(stdout)) || errno == EPIPE)
        return (int)status;
    fprintf(stderr, "hornview: cannot write the result: %s\n", g_strerror(errno));
    return EXIT_FAILED;
}

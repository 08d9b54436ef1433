#include "cli/help.h"

#include "cli/option_value.h"

void help_print_overview(FILE *out)
{
    fputs("hornview learns readable rules from the tables of a database, and writes them back as "
          "views.\n\n"
          "Usage: hornview COMMAND [options] ...\n\nCommands:\n",
          out);
    for (const Command *const *command = COMMANDS; *command != NULL; command++)
        fprintf(out, "  %-9s %s\n", (*command)->name, (*command)->summary);
    fputs("\nExamples:\n"
          "  hornview learn -D bank --table loan --positive \"status IN ('B','D')\" --as-of date\n"
          "  hornview load --sqlite family.db examples/family/family.facts\n"
          "  hornview learn -h db.example.com -u analyst -p mother.task\n"
          "  hornview learn --help\n\n"
          "Exit status: 0 done, 1 failed, 2 bad usage or input, 3 cannot connect or lacks a "
          "privilege,\n"
          "4 no rule found, 5 'check' found drift, 130 interrupted.\n",
          out);
}

static void print_option(const Option *option)
{
    g_autoptr(GString) flag = g_string_new(NULL);
    g_string_printf(flag, option->letter != 0 ? "-%c, " : "%c   ",
                    option->letter != 0 ? option->letter : ' ');
    g_string_append_printf(flag, "--%s", option->name);
    if (option->kind == OPTION_TOGGLE)
        g_string_append_printf(flag, ", --no-%s", option->name);
    else if (option->value_name != NULL)
        g_string_append_printf(flag, option->kind == OPTION_PASSWORD ? "[=%s]" : " %s",
                               option->value_name);
    g_autofree char *choices = option->choice != NULL ? option_choices(option) : NULL;
    printf("  %-30s %s%s%s\n", flag->str, option->help, choices != NULL ? " " : "",
           choices != NULL ? choices : "");
}

void help_print_command(const Command *command)
{
    static const struct {
        const char *title;
        guint groups;
    } sections[] = {
        {"Options", GROUP_LOAD | GROUP_FILES | GROUP_PLACE | GROUP_PUBLISH | GROUP_EXPORT |
                        GROUP_DOCUMENT | GROUP_REPORT | GROUP_HISTORY | GROUP_CHECK | GROUP_OUTPUT},
        {"What to learn", GROUP_TABLE | GROUP_DIALOGUE},
        {"Search", GROUP_SEARCH},
        {"Counting", GROUP_ENGINE},
        {"Connection", GROUP_CONNECTION},
    };
    printf("Usage: hornview %s [options] %s\n\n%s\n\nExamples:\n%s\n", command->name,
           command->operands, command->description, command->examples);
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++) {
        if (sections[i].groups & command->groups)
            printf("\n%s:\n", sections[i].title);
        for (const Option *option = OPTIONS; option->name != NULL; option++) {
            if (option->group & sections[i].groups & command->groups)
                print_option(option);
        }
    }
    puts("\nDefaults are in parentheses, or first among the choices. Every option is also a key of "
         "the ini file.");
}

/* Tarjan's algorithm for strongly connected components. It keeps a stack of its own, because a
 * chain of rules may be thousands long. */
#include "load/groups.h"

typedef struct {
    const Relation *relation;
    GPtrArray *used; /* the relations in its rules' bodies */
    guint n_followed;
    guint number; /* in the order of discovery */
    guint lowest; /* the least number that it is known to reach among the open nodes */
} Node;

typedef struct {
    const Program *program;
    Groups groups;
    GHashTable *nodes; /* by relation */
    GPtrArray *path;   /* from the root to the current node */
    GPtrArray *open;   /* the nodes that have no group yet */
} Search;

void groups_add_used(const Body *body, GPtrArray *relations)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->body != NULL)
            groups_add_used(literal->body, relations);
        else if (literal->relation != NULL)
            g_ptr_array_add(relations, (void *)literal->relation);
    }
}

static void node_free(void *data)
{
    g_autofree Node *node = data;
    g_ptr_array_unref(node->used);
}

/* Does nothing for a relation that has no rules, or that has been entered before. */
static void enter(const Search *search, const Relation *relation)
{
    const GArray *rules = g_hash_table_lookup(search->program->rules_of, relation);
    if (rules == NULL || g_hash_table_contains(search->nodes, relation))
        return;
    const guint number = g_hash_table_size(search->nodes);
    Node *node = g_new(Node, 1);
    *node = (Node){relation, g_ptr_array_new(), 0, number, number};
    for (guint i = 0; i < rules->len; i++)
        groups_add_used(program_rule(search->program, g_array_index(rules, guint, i))->clause->body,
                        node->used);
    g_hash_table_insert(search->nodes, (void *)relation, node);
    g_ptr_array_add(search->path, node);
    g_ptr_array_add(search->open, node);
}

static int compare_positions(const void *a, const void *b)
{
    return (*(const guint *)a > *(const guint *)b) - (*(const guint *)a < *(const guint *)b);
}

static void close_group(const Search *search, const Node *root)
{
    GArray *group = g_array_new(FALSE, FALSE, sizeof(guint));
    for (const Node *member = NULL; member != root;) {
        member = g_ptr_array_remove_index(search->open, search->open->len - 1);
        const GArray *rules = g_hash_table_lookup(search->program->rules_of, member->relation);
        g_array_append_vals(group, rules->data, rules->len);
        g_hash_table_insert(search->groups.of_head, (void *)member->relation, group);
    }
    g_array_sort(group, compare_positions);
    g_ptr_array_add(search->groups.rules, group);
}

static void leave(const Search *search, Node *node)
{
    for (guint i = 0; i < node->used->len; i++) {
        const Node *used = g_hash_table_lookup(search->nodes, node->used->pdata[i]);
        if (used != NULL && !g_hash_table_contains(search->groups.of_head, used->relation))
            node->lowest = MIN(node->lowest, used->lowest);
    }
    g_ptr_array_remove_index(search->path, search->path->len - 1);
    if (node->lowest == node->number)
        close_group(search, node);
}

Groups groups_find(const Program *program)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new_full(NULL, NULL, NULL, node_free);
    g_autoptr(GPtrArray) path = g_ptr_array_new();
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    const Groups groups = {g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                           g_hash_table_new(NULL, NULL)};
    const Search search = {program, groups, nodes, path, open};
    for (guint i = 0; i < program->defined->len; i++) {
        enter(&search, program->defined->pdata[i]);
        while (path->len > 0) {
            Node *node = path->pdata[path->len - 1];
            if (node->n_followed < node->used->len)
                enter(&search, node->used->pdata[node->n_followed++]);
            else
                leave(&search, node);
        }
    }
    return groups;
}

void groups_clear(Groups *groups)
{
    g_ptr_array_unref(groups->rules);
    g_hash_table_unref(groups->of_head);
}

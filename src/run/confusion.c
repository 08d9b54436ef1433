#include "run/confusion.h"

#include "run/tally.h"

void confusion_report(json_t *result, const char *key, const GPtrArray *classes,
                      const guint *confusion)
{
    const guint n = classes->len;
    guint size = 0;
    for (guint i = 0; i < n * n; i++)
        size += confusion[i];
    json_t *list = json_array();
    guint right = 0;
    guint most = 0;
    for (guint class = 0; class < n; class ++) {
        json_t *predicted = json_array();
        guint rows = 0;
        guint decided = 0;
        for (guint other = 0; other < n; other++) {
            json_array_append_new(predicted, json_integer(confusion[class * n + other]));
            rows += confusion[class * n + other];
            decided += confusion[other * n + class];
        }
        const guint hits = confusion[class * n + class];
        json_t *own =
            tally_matrix_json((Counts){hits, decided - hits}, (Counts){rows, size - rows});
        json_object_set_new(own, "class", json_string(classes->pdata[class]));
        json_object_set_new(own, "predicted", predicted);
        json_array_append_new(list, own);
        right += hits;
        most = MAX(most, rows);
    }
    json_t *matrix =
        tally_matrix_json((Counts){right, size - right}, (Counts){size, (n - 1) * size});
    json_object_set_new(matrix, "accuracy", json_real((double)right / MAX(size, 1)));
    json_object_set_new(matrix, "majority", json_real((double)most / MAX(size, 1)));
    json_object_set_new(matrix, "classes", list);
    json_object_set_new(result, key, matrix);
}

/* Runs the matcher on a second thread, which hands its batches over in parcels. The matcher reads
 * only the snapshot, and the batches are those of one thread in the same order. */
#include "engine/egraph/matcher.h"

#include <pthread.h>

enum {
    PARCEL_BATCHES = 64, /* enough that the threads seldom have to wake each other */
    PARCEL_COUNT = 3,
    LEAST_ROOTS = 8192, /* a smaller search does not repay starting a thread */
};

typedef struct {
    match_table batches[PARCEL_BATCHES];
    uint32_t count;
} parcel;

typedef struct {
    const pattern *shape;
    const match_request *request;
    parcel parcels[PARCEL_COUNT];
    bool found_all, finder_had_memory, took_all;

    pthread_mutex_t lock; /* of what follows */
    pthread_cond_t changed;
    uint32_t sent, taken; /* parcels */
    bool finder_done, taker_done;
} relay;

static void copy_batch(match_table *copy, const match_table *batch) {
    id_list cells = copy->cells, runs = copy->runs;
    cells.count = runs.count = 0;
    *copy = *batch;
    copy->cells = cells;
    copy->runs = runs;
    array_append(&copy->cells, ((id_span){batch->cells.items, batch->count * batch->width}));
    array_append(&copy->runs, batch->runs);
}

/* Sends the parcel in hand and waits for an empty one. False if no more are wanted. */
static bool send_parcel(relay *link, bool is_last) {
    pthread_mutex_lock(&link->lock);
    link->sent++;
    link->finder_done = is_last;
    pthread_cond_signal(&link->changed);
    while (!is_last && !link->taker_done && link->sent - link->taken == PARCEL_COUNT)
        pthread_cond_wait(&link->changed, &link->lock);
    bool wanted = !link->taker_done;
    pthread_mutex_unlock(&link->lock);
    return wanted;
}

static bool pack_batch(const match_table *batch, void *context) {
    relay *link = context;
    parcel *open = &link->parcels[link->sent % PARCEL_COUNT];
    copy_batch(&open->batches[open->count], batch);
    return ++open->count < PARCEL_BATCHES || send_parcel(link, false);
}

static void find_matches(void *context) {
    relay *link = context;
    match_request request = *link->request;
    request.take = pack_batch;
    request.context = link;
    link->found_all = matcher_run(link->shape, &request);
}

static void *run_finder(void *context) {
    relay *link = context;
    link->finder_had_memory = memory_guard(find_matches, link);
    send_parcel(link, true);
    return NULL;
}

/* Gives back the parcel in hand, if there is one, and waits for the next. NULL at the end. */
static parcel *receive_parcel(relay *link, const parcel *in_hand) {
    pthread_mutex_lock(&link->lock);
    link->taken += in_hand != NULL;
    pthread_cond_signal(&link->changed);
    while (link->taken == link->sent && !link->finder_done)
        pthread_cond_wait(&link->changed, &link->lock);
    parcel *next = link->taken < link->sent ? &link->parcels[link->taken % PARCEL_COUNT] : NULL;
    pthread_mutex_unlock(&link->lock);
    return next;
}

static void take_matches(void *context) {
    relay *link = context;
    const match_request *request = link->request;
    for (parcel *next = receive_parcel(link, NULL); next; next = receive_parcel(link, next)) {
        EACH(i, *next)
            if (cancelled(request->cancel) || !request->take(&next->batches[i], request->context))
                return;
        next->count = 0;
    }
    link->took_all = true;
}

static void stop_finder(relay *link, pthread_t finder) {
    pthread_mutex_lock(&link->lock);
    link->taker_done = true;
    pthread_cond_signal(&link->changed);
    pthread_mutex_unlock(&link->lock);
    pthread_join(finder, NULL);
    for (uint32_t i = 0; i < PARCEL_COUNT * PARCEL_BATCHES; i++)
        match_table_free(&link->parcels[i / PARCEL_BATCHES].batches[i % PARCEL_BATCHES]);
    pthread_cond_destroy(&link->changed);
    pthread_mutex_destroy(&link->lock);
}

static bool is_large(const pattern *shape, const snapshot *view) {
    const uint32_t *range = &view->root_starts[symbol_operator(array_last(&shape->parts).value)];
    return range[1] - range[0] >= LEAST_ROOTS;
}

bool matcher_run_ahead(const pattern *shape, const match_request *request) {
    if (!is_large(shape, request->view))
        return matcher_run(shape, request);
    relay link = {.shape = shape,
                  .request = request,
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .changed = PTHREAD_COND_INITIALIZER};
    pthread_t finder;
    if (pthread_create(&finder, NULL, run_finder, &link) != 0)
        return matcher_run(shape, request);
    /* Running out of memory must not unwind past `link` while the finder uses it. */
    bool had_memory = memory_guard(take_matches, &link);
    stop_finder(&link, finder);
    if (!had_memory || !link.finder_had_memory)
        memory_exhausted();
    return link.took_all && link.found_all;
}

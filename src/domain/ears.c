/* Ear clipping. By lemma "ears" in docs/proofs-charts.md the result is right because no clipped
   corner turns right; the search for vertices inside an ear only keeps the work from getting stuck. */
#include "domain/outline.h"

#include <stdlib.h>

#include "expr/constant.h"

typedef struct {
    int previous, next;
    int ticket; /* its latest place in the queue */
    bool clipped;
} corner;

/* Only a corner that does not turn left can be the first to reach into an ear. */
typedef struct {
    nsd_rough_box box;
    int vertex;
} obstacle;

typedef struct {
    nsd_outline *outline;
    corner *corners;
    obstacle *obstacles;
    int obstacle_count;
    int *queue; /* of the corners to try */
    int queue_size;
} clipper;

static bool is_empty(const clipper *work, int a, int b, int c)
{
    const nsd_rough_box box = nsd_outline_box(work->outline, a, b, c);
    for (int k = 0; k < work->obstacle_count; k++) {
        const int vertex = work->obstacles[k].vertex;
        if (!nsd_rough_boxes_meet(&box, &work->obstacles[k].box) || work->corners[vertex].clipped ||
            vertex == a || vertex == b || vertex == c)
            continue;
        if (nsd_outline_turn(work->outline, c, a, vertex) != -1 &&
            nsd_outline_turn(work->outline, a, b, vertex) != -1 &&
            nsd_outline_turn(work->outline, b, c, vertex) != -1)
            return false;
    }
    return true;
}

static void enqueue(clipper *work, int vertex)
{
    work->corners[vertex].ticket = work->queue_size;
    work->queue[work->queue_size++] = vertex;
}

static void link_corners(clipper *work)
{
    const int count = work->outline->count;
    for (int k = 0; k < count; k++) {
        work->corners[k] = (corner){(k + count - 1) % count, (k + 1) % count, 0, false};
        enqueue(work, k);
        if (nsd_outline_turn(work->outline, work->corners[k].previous, k, work->corners[k].next) != 1)
            work->obstacles[work->obstacle_count++] = (obstacle){nsd_outline_box(work->outline, k, k, k), k};
    }
}

/* An ear's neighbours go to the back of the queue, so the triangles grow evenly, not as a fan of
   slivers. Returns the number of corners that are left. */
static int clip_ears(int (*triangles)[3], int *count, clipper *work)
{
    int left = work->outline->count;
    for (int place = 0; place < work->queue_size && left > 2; place++) {
        const int b = work->queue[place];
        const int a = work->corners[b].previous;
        const int c = work->corners[b].next;
        if (work->corners[b].ticket != place)
            continue;
        const int turn = nsd_outline_turn(work->outline, a, b, c);
        if (turn != 0 && (turn != 1 || !is_empty(work, a, b, c)))
            continue;
        if (turn == 1) {
            int *triangle = triangles[(*count)++];
            triangle[0] = a;
            triangle[1] = b;
            triangle[2] = c;
        }
        work->corners[b].clipped = true;
        work->corners[a].next = c;
        work->corners[c].previous = a;
        enqueue(work, a);
        enqueue(work, c);
        left--;
    }
    return left;
}

static int clip_all(int (*triangles)[3], clipper *work)
{
    int count = 0;
    link_corners(work);
    return clip_ears(triangles, &count, work) == 2 ? count : 0;
}

int nsd_outline_triangulate(int (*triangles)[3], nsd_outline *outline)
{
    const size_t size = (size_t)outline->count;
    clipper work = {outline, calloc(size, sizeof(corner)),  calloc(size, sizeof(obstacle)),
                    0,       calloc(3 * size, sizeof(int)), 0};
    const int count =
        work.corners != NULL && work.obstacles != NULL && work.queue != NULL ? clip_all(triangles, &work) : 0;
    free(work.corners);
    free(work.obstacles);
    free(work.queue);
    return count;
}

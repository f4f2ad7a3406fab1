/* Threads that lend a hand to any caller. A forked child starts its own. */
#ifndef NSD_BASE_POOL_H
#define NSD_BASE_POOL_H

/* Runs task(data) on the calling thread, and meanwhile on up to `threads` - 1 others, and returns
   when all have finished. Perhaps no other joins in, so each must take work until none is left. */
void nsd_pool_run(int threads, void (*task)(void *data), void *data);

#endif

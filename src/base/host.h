/* What the kernels need from R: memory that is freed when the call ends,
 * however it ends, and a check for interrupts. Main thread only. */
#ifndef DERANGE_HOST_H
#define DERANGE_HOST_H

#include <stddef.h>

#include "base/pace.h"

/* Uninitialised and zeroed arrays. Neither returns NULL. */
void *host_allocate(size_t count, size_t size);
void *host_allocate_zeros(size_t count, size_t size);

#define NEW(type, count) ((type *)host_allocate((size_t)(count), sizeof(type)))
#define ZEROS(type, count)                                                     \
  ((type *)host_allocate_zeros((size_t)(count), sizeof(type)))

/* Releasing a mark frees everything allocated since it was taken. */
const void *host_mark(void);
void host_release(const void *mark);

pace host_pace(void);

#endif

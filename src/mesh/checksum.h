/* SHA-256, as sha256sum prints it. */
#ifndef NSD_MESH_CHECKSUM_H
#define NSD_MESH_CHECKSUM_H

#include "config.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t state[8], constants[64];
    unsigned char block[64];
    uint64_t length;
} nsd_hasher;

typedef struct {
    char text[65];
} nsd_checksum;

void nsd_hasher_init(nsd_hasher *hasher);
void nsd_hasher_add(nsd_hasher *hasher, const unsigned char *bytes, size_t size);
nsd_checksum nsd_hasher_finish(nsd_hasher *hasher);

#endif

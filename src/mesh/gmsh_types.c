#include "mesh/gmsh_types.h"

#include <stddef.h>

enum { MOST_ORDERS = 20 };

/* Each type's number, and under it the count of its nodes. */
static const struct {
    const char *shape;
    int dimension;
    short numbers[MOST_ORDERS], nodes[MOST_ORDERS];
} shapes[] = {
    {"triangle",
     2,
     {2, 9, 20, 21, 22, 23, 24, 25, 42, 43, 44, 45, 46, 52, 53, 54, 55, 56},
     {3, 6, 9, 10, 12, 15, 15, 21, 28, 36, 45, 55, 66, 18, 21, 24, 27, 30}},
    {"quadrangle",
     2,
     {3, 10, 16, 36, 37, 38, 39, 40, 41, 47, 48, 49, 50, 51, 57, 58, 59, 60, 61},
     {4, 9, 8, 16, 25, 36, 12, 16, 20, 49, 64, 81, 100, 121, 24, 28, 32, 36, 40}},
    {"tetrahedron",
     3,
     {4, 11, 29, 30, 31, 32, 33, 71, 72, 73, 74, 75, 137},
     {4, 10, 20, 35, 56, 22, 28, 84, 120, 165, 220, 286, 16}},
    {"point", 0, {15}, {1}},
    {"line", 1, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, {2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
    {"hexahedron", 3, {5, 12, 17, 92, 93, 94, 99}, {8, 27, 20, 64, 125, 216, 32}},
    {"prism", 3, {6, 13, 18, 90, 91, 106}, {6, 18, 15, 40, 75, 126}},
    {"pyramid", 3, {7, 14, 19, 118, 119, 120}, {5, 14, 13, 30, 55, 91}},
    {"trihedron", 3, {140}, {4}},
};

nsd_gmsh_type nsd_gmsh_type_of(int64_t number)
{
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++)
        for (int j = 0; j < MOST_ORDERS && shapes[k].numbers[j] != 0; j++)
            if (shapes[k].numbers[j] == number)
                return (nsd_gmsh_type){shapes[k].shape, shapes[k].dimension, shapes[k].nodes[j]};
    return (nsd_gmsh_type){NULL, 0, 0};
}

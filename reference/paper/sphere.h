/* The paper's last experiment. */
#ifndef PAPER_SPHERE_H
#define PAPER_SPHERE_H

#include <stdbool.h>

/* Writes the CSV and Markdown files of the local term and of the whole integral. */
void sphere(bool quick);

#endif

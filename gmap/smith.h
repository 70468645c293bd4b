/* The Smith normal form of a large sparse integer matrix, without the changes of basis. */
#ifndef GMAP_SMITH_H
#define GMAP_SMITH_H

#include "gmap/sets.h"

typedef struct gp_sparse_matrix gp_sparse_matrix;

/* A matrix of zeros. */
gpyr_status gp_sparse_matrix_create(gpyr_context *context, int64_t rows, int64_t columns,
                                    gp_sparse_matrix **matrix);

void gp_sparse_matrix_free(gp_sparse_matrix *matrix);

/* Sets an entry that is zero. */
gpyr_status gp_sparse_matrix_put(gpyr_context *context, gp_sparse_matrix *matrix, int64_t row,
                                 int64_t column, int64_t value);

/* Consumes the entries. Gives the rank, and the invariant factors above 1 in increasing order.
 * The bit set `cancelled` gains columns that form a submatrix of determinant +-1 with some rows: in
 * a chain complex, the next matrix can do without those as rows.
 * GPYR_ERROR_LIMIT if a number outgrows 64 bits. */
gpyr_status gp_sparse_matrix_diagonalise(gpyr_context *context, gp_sparse_matrix *matrix,
                                         uint64_t *cancelled, int64_t *rank, gpyr_list *factors);

#endif

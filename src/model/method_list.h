/*
 * The method table. A row METHOD(id, name) registers the `name_method` that src/methods defines.
 * Ids are stored: never reuse or change one. A pool's row also gives the C symbols of its
 * aggregate, and admits it to pool_fit_table, jobs and pool_compare.
 */
#ifndef POOL_MODEL_METHOD_LIST_H
#define POOL_MODEL_METHOD_LIST_H

/* clang-format off */
#define FOR_EACH_POOL(METHOD) \
	METHOD(0, tlp) \
	METHOD(1, slp) \
	METHOD(2, blp) \
	METHOD(3, glp) \
	METHOD(8, log_pool)

#define FOR_EACH_METHOD(METHOD) \
	FOR_EACH_POOL(METHOD) \
	METHOD(4, bma) \
	METHOD(5, dress) \
	METHOD(6, ma) \
	METHOD(7, garch) \
	METHOD(9, emos)
/* clang-format on */

/* Version 2 of the format added this and all later ones. */
#define FIRST_ADDED_METHOD 8

#endif

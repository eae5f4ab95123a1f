/* What is left of a name without its letter case, outer white space and Unicode form. */
#ifndef POOL_PG_FOLD_NAME_H
#define POOL_PG_FOLD_NAME_H

#include "pg/glue.h"

/* A new string, fit only for comparison with others of its kind. */
extern char *fold_name(const char *name);

#endif

/* NULLs in the lists of numbers that a constructor is given. */
#ifndef POOL_FORECAST_NULL_ITEMS_H
#define POOL_FORECAST_NULL_ITEMS_H

#include "forecast/family.h"

/* Rids the arguments of them, each by its NullRule. False if they say that there is no forecast. */
extern bool resolve_null_items(const Family *family, DistArg *args);

#endif

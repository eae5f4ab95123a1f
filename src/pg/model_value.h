/* Values of the type pool_model. */
#ifndef POOL_PG_MODEL_VALUE_H
#define POOL_PG_MODEL_VALUE_H

#include "pg/glue.h"

#include "fit/model.h"

extern Model *model_from_datum(Datum datum);
extern Datum model_datum(const Model *model);

#endif
